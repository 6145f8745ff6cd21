package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.saltus.branch.Branch;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Piece;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.CycleDocument;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;

/** A point of a branch: what is kept of a member of its family. */
public final class OrbitSummary extends Summary implements Branch.Point {
  /** A range below this share of the widest counts as that much. */
  private static final double FLAT = 1e-2;

  /** The two laps of a doubled orbit agree to this share of its size. */
  private static final double LAPS_ALIKE = 1e-2;

  /**
   * An orbit stalls where it is slower than this, and those places are one if they lie within that
   * share of its size.
   */
  private static final double STALLING = 0.3;

  private static final double ONE_PLACE = 0.25;

  private final List<Multiplier> transverse;
  private final List<String> sequence;
  private final double[] low;
  private final double[] high;

  /** The least distance that its speed would cover in a period, as a share of its size. */
  final double slowest;

  /** The state at which it is slowest, and whether it stalls only there. */
  private final double[] stall;

  private final boolean stallsOnce;

  private final Lazy<LimitCycle> cycle = new Lazy<>(() -> member().cycle());

  /** The point of a member, which it holds on to if it is {@code wanted}. */
  OrbitSummary(CycleSolution solution, boolean wanted) {
    super(solution, wanted);
    FamilyMember member = solution.member();
    transverse = member.transverse();
    sequence = CycleDocument.sequence(member);
    low = member.pieces().get(0).state(0);
    high = low.clone();
    List<double[][]> fields = new ArrayList<>();
    member.pieces().forEach(piece -> extend(piece, fields));
    double[] range =
        Arrays.stream(range()).map(width -> width > 0 ? width : Double.POSITIVE_INFINITY).toArray();
    ToDoubleFunction<double[][]> pace = knot -> member.period() * Vectors.size(knot[1], range);
    double[][] least = Collections.min(fields, Comparator.comparingDouble(pace));
    slowest = pace.applyAsDouble(least);
    stall = least[0];
    stallsOnce =
        Lists.all(
            fields,
            knot ->
                pace.applyAsDouble(knot) > STALLING
                    || Vectors.distance(knot[0], least[0], range) < ONE_PLACE);
  }

  /** The one state at which it stalls, if there is but one. */
  Optional<double[]> stall() {
    return stallsOnce ? Optional.of(stall) : Optional.empty();
  }

  /** A variable has its extremes at the ends of pieces, and where its rate changes sign. */
  private void extend(Piece piece, List<double[][]> fields) {
    double[] knots = piece.knots();
    double[] before = piece.field(0);
    include(piece.state(0));
    include(piece.state(piece.duration()));
    for (int k = 1; k < knots.length; k++) {
      double[] after = piece.field(knots[k]);
      for (int i = 0; i < low.length; i++) {
        int variable = i;
        if (before[i] * after[i] < 0) {
          include(
              piece.state(
                  Roots.between(
                      time -> piece.field(time)[variable],
                      knots[k - 1],
                      before[i],
                      knots[k],
                      after[i])));
        }
      }
      double[] x = piece.state(knots[k]);
      include(x);
      fields.add(new double[][] {x, after});
      before = after;
    }
  }

  private void include(double[] x) {
    Arrays.setAll(low, i -> Math.min(low[i], x[i]));
    Arrays.setAll(high, i -> Math.max(high[i], x[i]));
  }

  double[] range() {
    return Vectors.minus(high, low);
  }

  /** The ranges, as units in which to compare orbits. */
  @Override
  double[] size() {
    double widest = Vectors.largest(range());
    return Arrays.stream(range()).map(width -> width + FLAT * widest).toArray();
  }

  @Override
  double distance(Summary other) {
    return Math.max(shapeChange(other), Math.abs(period() / other.period() - 1));
  }

  @Override
  Ending ending(Route route) {
    return new OrbitEnding(this, route);
  }

  /**
   * Whether the orbit goes round twice. It is looked at in the middle of its longer pieces, clear
   * of jumps.
   */
  @Override
  boolean isDoubled() {
    double period = period();
    List<Piece> pieces = member().pieces();
    double[] starts = pieces.stream().mapToDouble(Piece::start).toArray();
    return pieces.stream()
        .filter(piece -> piece.duration() * pieces.size() >= period / 2)
        .allMatch(
            piece -> {
              double later = (piece.start() + piece.duration() / 2 + period / 2) % period;
              Piece other = pieces.get(Vectors.interval(starts, later));
              return Vectors.distance(
                      piece.state(piece.duration() / 2), other.state(later - other.start()), size())
                  < LAPS_ALIKE;
            });
  }

  /** The orbit, or a refusal if it has been dropped. */
  public FamilyMember member() {
    return ((CycleSolution) solution()).member();
  }

  @Override
  public List<Multiplier> multipliers() {
    return Lists.joined(List.of(new Multiplier(1, 0, 0)), transverse);
  }

  @Override
  public List<String> sequence() {
    return sequence;
  }

  @Override
  public double[] low() {
    return low.clone();
  }

  @Override
  public double[] high() {
    return high.clone();
  }

  @Override
  public LimitCycle cycle() {
    return cycle.get();
  }
}
