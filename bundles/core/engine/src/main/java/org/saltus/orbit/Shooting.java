package org.saltus.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.DiscreteHistory;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Budget;
import org.saltus.support.Numbers;

/** Newton's method on the return map of one section, and the tests of what it converges to. */
public final class Shooting {
  /** Newton's method that has not converged in this many laps will not. */
  private static final int MOST_ITERATIONS = 16;

  /** A lap that stops improving has converged if its gap is within this many times its accuracy. */
  public static final double NOISE = 1e3;

  /** One that Newton would move by more than this many times its accuracy can still improve. */
  private static final double NEAR = 20;

  /** The Jacobian of a Newton step needs no more accuracy than this. */
  private static final double ROUGH_TOLERANCE = 1e-6;

  /** A return map that expands by more than this is no stable cycle's, and not worth converging. */
  private static final double CLEARLY_UNSTABLE = 1.5;

  /** A multiplier within this many times the accuracy of 1 cannot be told from it. */
  private static final double NEUTRAL = 1e4;

  /** However coarse the tolerance, a multiplier this far from 1 can be told from it. */
  private static final double MOST_NEUTRAL = 1e-4;

  /** The nonlinear part of the approach, as a share of the contraction that it must not undo. */
  private static final double LINEAR_ENOUGH = 0.4;

  /**
   * The most contraction along a cycle, as a share of that across it, that errors could explain.
   */
  private static final double SPIRAL = 0.1;

  /** Unless some variable moves by less than this share of its size, errors cannot close a lap. */
  private static final double SMALL = 1e-2;

  private final PreparedOscillator oscillator;
  private final Recurrence recurrence;
  private final PoincareSection section;
  private final double[] scale;
  private final double tolerance;
  private final Budget budget;
  private final ReturnMap returnMap;

  public Shooting(PreparedOscillator oscillator, Recurrence recurrence, Budget budget) {
    this.oscillator = oscillator;
    this.recurrence = recurrence;
    this.budget = budget;
    section = recurrence.section();
    scale = oscillator.scale().size();
    tolerance = oscillator.settings().tolerance();
    returnMap = new ReturnMap(oscillator, recurrence, budget);
  }

  /** The cycle that the trajectory approaches, if this return is a sign of one. */
  public Optional<ClosedOrbit> converge() {
    Lap first = returnMap.lap(section.anchor().x());
    return first == null ? Optional.empty() : iterate(first, null, lap -> judged(lap, first));
  }

  /** The stable cycle near the anchor, given the return map of a cycle at nearby parameters. */
  Optional<ClosedOrbit> follow(Monodromy nearbyMap) {
    Lap first = returnMap.lap(section.anchor().x());
    return first == null ? Optional.empty() : iterate(first, nearbyMap, lap -> judged(lap, lap));
  }

  private Optional<ClosedOrbit> iterate(
      Lap first, @Nullable Monodromy guess, Function<Lap, Optional<ClosedOrbit>> judge) {
    Lap lap = first;
    Monodromy map = guess;
    double previousGap = Double.POSITIVE_INFINITY;
    for (int iteration = 0; lap != null && iteration < MOST_ITERATIONS; iteration++) {
      double gap = lap.gap();
      boolean stagnant = gap > previousGap / 2;
      // Where the cycle attracts weakly, a small gap can leave it far away.
      boolean near =
          gap <= 2 * returnMap.accuracy(lap)
              && (map == null || stepSize(lap, map) <= NEAR * returnMap.accuracy(lap));
      if (near || (gap <= NOISE * returnMap.accuracy(lap) && stagnant)) {
        return judge.apply(lap);
      }
      if (gap > 2 * previousGap && iteration > 2) {
        break;
      }
      // A Jacobian that has just gained three digits will do so again.
      if (map == null || (gap > previousGap / NOISE && gap > NOISE * returnMap.accuracy(lap))) {
        map = roughMap(lap);
        if (map == null) {
          return gap <= Math.sqrt(tolerance) / 100 ? judge.apply(lap) : Optional.empty();
        }
      }
      double[] next = step(lap, map).orElse(null);
      if (next == null) {
        return gap <= NOISE * returnMap.accuracy(lap) ? judge.apply(lap) : Optional.empty();
      }
      previousGap = gap;
      lap = returnMap.lap(next);
    }
    return Optional.empty();
  }

  private static double stepSize(Lap lap, Monodromy map) {
    return map.correction(lap.miss(), 0)
        .map(change -> Vectors.size(change, lap.unit()))
        .orElse(0.0);
  }

  private Optional<double[]> step(Lap lap, Monodromy map) {
    return map.correction(lap.miss(), 0).flatMap(change -> returnMap.nearby(lap, change));
  }

  /** The derivative of the return map; null if it is clearly unstable, neutral or not to be had. */
  private @Nullable Monodromy roughMap(Lap lap) {
    double rough = Math.max(tolerance, Math.min(ROUGH_TOLERANCE, lap.gap()));
    return Attempt.trial(
            () -> Optional.of(returnMap.monodromy(lap, rough)).filter(map -> mayAttract(map, lap)))
        .orElse(null);
  }

  private boolean mayAttract(Monodromy map, Lap lap) {
    // A large model's multipliers would cost more than the steps that they could spare.
    List<Complex> values = map instanceof DenseMonodromy ? map.transverse() : List.of();
    return values.stream().noneMatch(value -> value.norm() > CLEARLY_UNSTABLE || isOne(value, lap));
  }

  private double neutrality(Lap lap) {
    return Math.min(
        MOST_NEUTRAL, NEUTRAL * Math.max(returnMap.accuracy(lap), 100 * ReturnMap.LAP_ROUNDING));
  }

  private boolean isOne(Complex value, Lap lap) {
    return value.subtract(1).norm() < neutrality(lap);
  }

  private Optional<ClosedOrbit> judged(Lap lap, Lap first) {
    double gap = lap.gap();

    Admissibility admissibility = returnMap.admissibility(lap);
    List<SolvedPiece> pieces = admissibility.merged(lap.pieces());
    boolean reached = first.gap() <= Math.sqrt(tolerance) / 10;
    // Grazing spoils the derivatives, so an orbit that the trajectory is on is examined before
    // them.
    List<String> warnings = new ArrayList<>(reached ? admissibility.examine(pieces) : List.of());
    Monodromy monodromy = returnMap.monodromy(lap, tolerance);
    List<Complex> values = monodromy.transverse();
    double radius = values.isEmpty() ? 0 : values.get(0).norm();
    if (isSpiral(lap, monodromy, radius)) {
      return Optional.empty();
    }
    if (radius > 1 - neutrality(lap)) {
      if (!reached) {
        return Optional.empty();
      }
      throw notAttracting(lap, values, radius);
    }
    if (!isApproached(lap, first, monodromy, radius)) {
      return Optional.empty();
    }
    double sooner = earlierReturn(lap, Math.max(Math.sqrt(tolerance) / 10, NOISE * gap));
    if (!Double.isNaN(sooner)) {
      return new Shooting(
              oscillator,
              recurrence.from(new Position(lap.start(), lap.pieces().get(0).regime()), sooner),
              budget)
          .converge();
    }
    warnings.addAll(reached ? List.of() : admissibility.examine(pieces));
    return Optional.of(
        new ClosedOrbit(
            oscillator.knowing(oscillator.scale(), returnMap.isStiff()),
            new Lap(pieces, lap.unit()),
            monodromy,
            recurrence,
            DiscreteHistory.NONE,
            List.of(),
            warnings));
  }

  /** A spiral that has shrunk to the size of the errors closes too, but contracts along itself. */
  private boolean isSpiral(Lap lap, Monodromy monodromy, double radius) {
    Extent extent = Extent.of(lap.pieces());
    double[] range = extent.range();
    double[] largest = extent.largest();
    boolean small =
        extent.width(scale) < SMALL
            || IntStream.range(0, range.length).anyMatch(i -> range[i] < SMALL * largest[i]);
    return small
        && !(Math.abs(1 - monodromy.trivialMultiplier())
            <= Math.max(SPIRAL * Math.abs(1 - radius), neutrality(lap)));
  }

  /**
   * The time of a return to the start before the end of the lap, which is then not minimal; else
   * NaN.
   */
  private double earlierReturn(Lap lap, double within) {
    double period = lap.duration();
    double elapsed = 0;
    for (SolvedPiece piece : lap.pieces()) {
      for (int k = 0; k < piece.stepCount(); k++) {
        double time =
            section.crossing(
                piece.regime(),
                piece.step(k),
                piece.time(k + 1),
                piece.knot(k),
                piece.knot(k + 1),
                lap.start(),
                within * recurrence.width());
        if ((elapsed > 0 || k > 0)
            && elapsed + time < ReturnMap.EARLIEST * period
            && elapsed + time > Math.sqrt(within) * period / 1000) {
          return elapsed + time;
        }
      }
      elapsed += piece.duration();
    }
    return Double.NaN;
  }

  /**
   * Whether the trajectory's own first lap contracted towards this cycle as its linearisation says.
   */
  private boolean isApproached(Lap lap, Lap first, Monodromy map, double radius) {
    if (first.equals(lap)) {
      return true;
    }
    double[] before = Vectors.minus(first.start(), lap.start());
    double[] predicted = map.mapped(before);
    double[] after = Vectors.minus(first.end().x(), lap.start());
    double noise =
        NOISE
            * Math.max(returnMap.accuracy(lap), lap.gap())
            * Vectors.size(lap.unit(), section.unit());
    return Vectors.distance(after, predicted, section.unit())
        <= LINEAR_ENOUGH * (1 - radius) * Vectors.size(before, section.unit()) + noise;
  }

  private SaltusException notAttracting(Lap lap, List<Complex> values, double radius) {
    String orbit =
        "The orbit through "
            + Numbers.brief(lap.start())
            + " closes after "
            + Numbers.brief(lap.duration());
    if (values.stream().anyMatch(value -> value.subtract(1).norm() < Math.sqrt(neutrality(lap)))
        && radius < 1 + Math.sqrt(neutrality(lap))) {
      return new SaltusException(
          Reason.NOT_ISOLATED,
          orbit
              + ", but so do those around it: a second Floquet multiplier is 1, so no iPRC exists."
              + " Linear totals in equations are taken out already. If another quantity is"
              + " conserved, use it to remove a variable; otherwise add damping and a source of"
              + " energy.");
    }
    if (radius < 1 + neutrality(lap)) {
      return new SaltusException(
          Reason.NOT_ISOLATED,
          orbit
              + ", but it does not attract: a second Floquet multiplier has modulus 1, so no iPRC"
              + " exists. Try other parameters.");
    }
    return new SaltusException(
        Reason.NOT_CONVERGED,
        orbit
            + ", but it is unstable, with a multiplier of "
            + Numbers.brief(radius)
            + ". The start may lie on a symmetry: try a --start a little off it.");
  }
}
