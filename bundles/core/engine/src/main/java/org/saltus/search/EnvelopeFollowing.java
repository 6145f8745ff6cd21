package org.saltus.search;

import java.util.Optional;
import java.util.function.BiFunction;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.Scale;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Vectors;
import org.saltus.orbit.ClosedOrbit;
import org.saltus.orbit.Lap;
import org.saltus.orbit.Monodromy;
import org.saltus.orbit.PoincareSection;
import org.saltus.orbit.Recurrence;
import org.saltus.orbit.ReturnMap;
import org.saltus.support.Attempt;
import org.saltus.support.Budget;
import org.saltus.support.Numbers;

/**
 * Leaps over the many laps in which a very slow variable drifts. With the return map P, a leap of N
 * laps is a step of the implicit Euler method, x⁺ = x + N (P(x⁺) - x⁺). It follows the trajectory's
 * own way, so it comes to the cycle that the trajectory would, and as N grows it becomes Newton's.
 */
final class EnvelopeFollowing {
  /** A drift that needs more leaps than this is not coming to an end. */
  private static final int MOST_LEAPS = 100;

  /** Fewer laps than this are no dearer to follow than to leap over. */
  private static final double FEWEST_LAPS = 4;

  /**
   * A leap that holds is followed by one this many times as long, and one that fails by one as much
   * shorter.
   */
  private static final double GROWTH = 4;

  /** A leap moves the state by at most this share of its scale. */
  private static final double FURTHEST = 0.1;

  /** A leap holds if the correction to it is below this share of it. */
  private static final double LINEAR_ENOUGH = 0.3;

  /**
   * A leap lasts at most this share of the time in which a mode grows, or it would damp that mode.
   */
  private static final double SHARE_OF_GROWTH = 0.5;

  /** A lap must come back within this share of its size. */
  private static final double NEAR = 0.1;

  /** A correction below this share of the scale is left to shooting. */
  private static final double ARRIVED = 1e-6;

  /** The derivative of the return map must resolve a multiplier that is very near to 1. */
  private static final double MAP_TOLERANCE = 1e-9;

  /**
   * A wait of this many periods, and a difference of this share of the period, are worth a warning.
   */
  private static final double LONG_WAIT = 100;

  private static final double NOTICEABLE = 1e-3;

  /**
   * In one leap a scale shrinks to no less than this share, so that a dying variable keeps some.
   */
  private static final double KEPT_SCALE = 0.5;

  private final Budget budget;
  private PreparedOscillator oscillator;

  private record Return(Recurrence recurrence, ReturnMap map, Lap lap) {}

  EnvelopeFollowing(PreparedOscillator oscillator, Budget budget) {
    this.oscillator = oscillator;
    this.budget = budget;
  }

  /** The cycle at the end of the drift from this near repeat, if there is one. */
  Optional<ClosedOrbit> cycle(
      Recurrence first, BiFunction<PreparedOscillator, Recurrence, Optional<ClosedOrbit>> shoot) {
    // Only the trajectory itself can say why there is no cycle.
    return Attempt.trial(() -> follow(first).flatMap(last -> shoot.apply(oscillator, last)));
  }

  /**
   * The orbit, with a warning if a simulation that had this period would long keep away from its
   * own.
   */
  static ClosedOrbit warned(ClosedOrbit orbit, double early) {
    double period = orbit.lap().duration();
    double laps =
        1 / (1 - orbit.transverse().stream().mapToDouble(Complex::norm).reduce(0, Math::max));
    return laps < LONG_WAIT || Math.abs(early / period - 1) < NOTICEABLE
        ? orbit
        : orbit.withFirstWarning(
            "The cycle attracts very slowly: the distance to it falls by a factor e in about "
                + Numbers.rounded(laps, 2)
                + " periods. A simulation from the start would show a period near "
                + Numbers.rounded(early, 4)
                + " for long, and not "
                + Numbers.rounded(period, 4)
                + ".");
  }

  private Optional<Recurrence> follow(Recurrence first) {
    Return now = returnFrom(first);
    double laps = GROWTH * FEWEST_LAPS;
    for (int leap = 0; now != null && leap < MOST_LEAPS && !budget.isExhausted(); leap++) {
      Lap lap = now.lap();
      Monodromy derivative =
          now.map().monodromy(lap, Math.max(MAP_TOLERANCE, oscillator.settings().tolerance()));
      double growth =
          derivative.transverse().stream()
              .mapToDouble(value -> value.norm() - 1)
              .reduce(0, Math::max);
      if (size(change(derivative, lap.miss(), Double.POSITIVE_INFINITY)) < ARRIVED) {
        return Optional.of(now.recurrence());
      }
      Return next = null;
      for (laps = Math.min(GROWTH * laps, SHARE_OF_GROWTH / growth);
          laps >= FEWEST_LAPS && !budget.isExhausted();
          laps /= GROWTH) {
        next = leap(now, derivative, laps);
        if (next != null) {
          break;
        }
      }
      now = next == null ? null : measured(next);
    }
    return Optional.empty();
  }

  /** The return after this many laps; null if the return map bends too much on the way. */
  private @Nullable Return leap(Return from, Monodromy derivative, double laps) {
    Lap lap = from.lap();
    double[] change = change(derivative, lap.miss(), laps);
    if (!(size(change) < FURTHEST)) {
      return null;
    }
    Lap landed = from.map().lap(from.map().moved(lap, change));
    if (landed == null) {
      return null;
    }
    double[] defect = Vectors.plus(landed.miss(), -1 / laps, change);
    return size(change(derivative, defect, laps)) < LINEAR_ENOUGH * size(change)
        ? new Return(from.recurrence(), from.map(), landed)
        : null;
  }

  /** The lap after this one, with a section and a scale that suit it. */
  private @Nullable Return measured(Return landed) {
    Lap lap = landed.lap();
    Extent extent = Extent.of(lap.pieces());
    Position end = lap.end();
    Scale scale = oscillator.scale();
    oscillator =
        oscillator.knowing(
            scale.measured(extent, Vectors.times(KEPT_SCALE, scale.size()), end),
            landed.map().isStiff());
    return returnFrom(
        Recurrence.around(
            new PoincareSection(
                end, end.regime().field(end.x()), landed.recurrence().section().unit()),
            extent,
            NEAR));
  }

  private @Nullable Return returnFrom(Recurrence recurrence) {
    ReturnMap map = new ReturnMap(oscillator, recurrence, budget);
    Lap lap = map.lap(recurrence.section().anchor().x());
    return lap == null ? null : new Return(recurrence, map, lap);
  }

  /** The solution δ of (1/N + 1 - DP) δ = miss; not finite if there is none. */
  private static double[] change(Monodromy derivative, double[] miss, double laps) {
    return derivative.correction(miss, 1 / laps).orElse(Vectors.times(Double.NaN, miss));
  }

  private double size(double[] change) {
    return Vectors.size(change, oscillator.scale().size());
  }
}
