package org.saltus.floquet;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.LimitCycle;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.PeriodicSchur;
import org.saltus.numerics.PeriodicVector;
import org.saltus.numerics.Vectors;
import org.saltus.support.Budget;

/** The slowest modes of a cycle but the trivial one, by orthogonal iteration over whole laps. */
public final class SlowModes {
  /** A mode has settled once this little of it lies outside the axes. */
  private static final double SETTLED = 1e-9;

  /** If the wanted modes have not settled after so many laps, the axes are doubled. */
  private static final int PATIENCE = 12;

  /** Where a tiny multiplier may have been lost, only those above this stand. */
  private static final double BEYOND_DOUBT = 1e-6;

  private final FactoredLap lap;
  private final @Nullable PeriodicSchur schur;
  private final List<double[][]> factors;
  private final List<PeriodicSchur.Root> roots;
  private final boolean whole;
  private final boolean doubtful;

  private SlowModes(FactoredLap lap, double[][] start, boolean whole, boolean doubtful) {
    this.doubtful = doubtful;
    this.lap = lap;
    this.whole = whole;
    if (start.length == 0) {
      schur = null;
      factors = List.of();
      roots = List.of();
      return;
    }
    double[][] closure = Matrices.product(start, Matrices.transpose(lap.end()));
    factors = Stream.concat(lap.factors.stream(), Stream.<double[][]>of(closure)).toList();
    PeriodicSchur found = new PeriodicSchur(factors);
    double[][] outside = new double[start.length][];
    Arrays.setAll(
        outside,
        j ->
            Vectors.minus(
                lap.end()[j], Matrices.transposeTimes(start, Matrices.times(start, lap.end()[j]))));
    schur = found;
    roots =
        found.roots().stream()
            .takeWhile(
                root ->
                    (whole || isSettled(found, root, outside))
                        && (!doubtful || root.value().norm() > BEYOND_DOUBT))
            .toList();
  }

  private boolean isSettled(PeriodicSchur found, PeriodicSchur.Root root, double[][] outside) {
    PeriodicVector vector = found.vector(root);
    return Stream.of(vector.re(lap.factors.size()), vector.im(lap.factors.size()))
        .allMatch(part -> Vectors.largest(Matrices.transposeTimes(outside, part)) < SETTLED);
  }

  /**
   * At least the {@code wanted} slowest, or as many as settle within the budget, from so many axes.
   * Empty if not one lap fits in it.
   */
  public static Optional<SlowModes> of(
      LimitCycle cycle, Block block, boolean forwards, int axes, int wanted, Budget budget) {
    int all = block.count();
    double[][] start = FactoredLap.firstAxes(cycle, block, forwards, new double[0][], axes);
    boolean whole = axes == all;
    SlowModes best = null;
    boolean doubtful = false;

    for (int laps = 1; best == null || !(best.whole || best.roots.size() >= wanted); laps++) {
      FactoredLap lap = FactoredLap.of(cycle, block, forwards, start, budget).orElse(null);
      if (lap == null) {
        break;
      }

      doubtful |= lap.isDoubtful();
      // Axes that a crossing loses show that the others span all that is left.
      whole |= lap.end().length < start.length;
      best = lap.end().length == start.length ? new SlowModes(lap, start, whole, doubtful) : best;
      start = lap.end();
      if (!whole && laps % PATIENCE == 0) {
        start =
            FactoredLap.firstAxes(cycle, block, forwards, start, Math.min(all, 2 * start.length));
        whole = start.length == all;
      }
    }
    return Optional.ofNullable(best);
  }

  /** The multipliers that have settled, falling in modulus. */
  public List<PeriodicSchur.Root> roots() {
    return roots;
  }

  /** How far errors of this size in the factors could move the logarithm of each of those. */
  double[] sensitivities(double noise) {
    if (roots.isEmpty() || factors.get(0).length == 1) {
      return new double[roots.size()];
    }
    List<PeriodicSchur.Root> shaken =
        new PeriodicSchur(BlockSpectrum.shaken(factors, noise)).roots();
    return IntStream.range(0, roots.size())
        .mapToDouble(
            k -> {
              Complex own = roots.get(k).logarithm();
              return BlockSpectrum.distance(
                  Complex.ONE,
                  shaken.stream()
                      .map(other -> other.logarithm().subtract(own).exp())
                      .filter(ratio -> !ratio.isNaN())
                      .toList());
            })
        .toArray();
  }

  /** Whether every other multiplier is exactly 0. */
  public boolean isWhole() {
    return whole && !doubtful;
  }

  /** The lap that they come from. */
  public FactoredLap lap() {
    return lap;
  }

  /** Its segments, in the order in which it took them. */
  public List<FactoredLap.Segment> segments() {
    return lap.segments;
  }

  /** The eigenvector of a multiplier, along the axes before each factor. */
  public PeriodicVector vector(PeriodicSchur.Root root) {
    return Objects.requireNonNull(schur).vector(root);
  }
}
