package org.saltus.iprc.direct;

import java.util.Arrays;
import java.util.Optional;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Numbers;

/**
 * Small kicks at one phase, each simulated as far as the cycle's anchor. The derivative of the
 * state there is a one-sided difference, such as (4 x(h/2) − x(h) − 3 x(0)) / h. One side is all
 * that there is where the cycle rests or slides on a surface, and a kick away from zero never makes
 * a population negative.
 *
 * <p>The size h is chosen by the phase shift that it causes, which must be above the noise and in
 * proportion to h. The caller's {@code gradient} of the phase at the anchor gives that shift.
 */
final class SmallKicks {
  /** The tolerance of the simulations, unless the cycle's own is finer. */
  static final double TOLERANCE = 1e-13;

  /** The noise of a simulated variable, as a share of its value. */
  private static final double NOISE = 10 * TOLERANCE;

  /** Noise may be this share of a phase shift. */
  private static final double NOISE_SHARE = 1e-6;

  /** The usual kick, as a share of its variable's range. */
  private static final double USUAL_KICK = 5e-5;

  /** The nonlinear part of a phase shift may be this share of it. The error is about its square. */
  private static final double NONLINEARITY = 3e-4;

  /** A kick shrinks by at most this factor in one try. */
  private static final double SHRINK = 0.01;

  /** A shift that is still nonlinear once the kick has shrunk by this factor cannot be measured. */
  private static final double MOST_SHRINK = 1e-8;

  /** A difference of fourth order can take kicks this many times as large, so it has less noise. */
  private static final double FOURTH_ORDER_GAIN = 30;

  private final Oscillator oscillator;
  private final double phase;
  private final double time;
  private final double strength;
  private final int order;
  private final State start;
  private final int[] sides;
  private final double[] unkicked;

  /** What a kick does to the state at the anchor, in proportion to its size and beyond that. */
  private record Effect(double[] linear, double[] nonlinear) {}

  /**
   * Kicks that are followed for this time, and are {@code strength} times as large as usual. The
   * differences are of second order or, if {@code precise}, of fourth.
   */
  SmallKicks(
      LimitCycle cycle,
      Oscillator oscillator,
      double phase,
      double time,
      double strength,
      boolean precise) {
    this.oscillator = oscillator;
    this.phase = phase;
    this.time = time;
    this.strength = precise ? FOURTH_ORDER_GAIN * strength : strength;
    order = precise ? 4 : 2;
    start = cycle.stateAt(phase);
    unkicked = oscillator.advance(start, time).variables();
    sides = cycle.kickSides(cycle.locate(phase));
  }

  /** 1 or -1: the side on which z holds for this variable, or else the side away from zero. */
  int side(int variable) {
    return sides[variable] != 0 ? sides[variable] : start.variables()[variable] < 0 ? -1 : 1;
  }

  /** Whether z holds for kicks that raise this variable, and for those that lower it. */
  boolean isTwoSided(int variable) {
    return sides[variable] == 0;
  }

  /**
   * The derivative of the state at the anchor by a variable of this range. The first kick is no
   * larger than the variable, since a population in a deep dip responds in proportion to itself.
   * The last may be far larger than the range, if that is too tiny for the phase to show it.
   */
  double[] byVariable(int variable, double range, double[] gradient) {
    double[] direction = new double[gradient.length];
    direction[variable] = side(variable) * range;
    double aboveNoise = noise(gradient) / NOISE_SHARE / Vectors.largest(gradient) / range;
    double value = Math.abs(start.variables()[variable]) / range;
    // Rounding goes with the value, and the error of the difference with the square of the kick.
    double most = strength * Math.max(USUAL_KICK * Math.cbrt(Math.max(1, value)), aboveNoise);
    return Vectors.times(
        1 / direction[variable],
        derivative(direction, value > 0 ? Math.min(value, most) : most, most, gradient));
  }

  /** The derivative of the state at the anchor along a direction about as large as the ranges. */
  double[] along(double[] direction, double[] gradient) {
    return derivative(direction, strength * USUAL_KICK, strength * USUAL_KICK, gradient);
  }

  /**
   * How far each variable can move in a kick to all at once: by its range, unless doubling those
   * that are far below their ranges shifts the phase. They then move in proportion to themselves.
   */
  double[] units(double[] ranges, double[] gradient) {
    double[] small = start.variables();
    Arrays.setAll(
        small,
        i -> small[i] * side(i) > 0 && Math.abs(small[i]) < USUAL_KICK * ranges[i] ? small[i] : 0);
    double most = NONLINEARITY * USUAL_KICK + noise(gradient);
    boolean linear =
        Vectors.largest(small) == 0
            || effect(small)
                .filter(effect -> Math.abs(Vectors.dot(gradient, effect.nonlinear())) < most)
                .isPresent();
    double[] units = new double[ranges.length];
    Arrays.setAll(units, i -> linear || small[i] == 0 ? ranges[i] : Math.abs(small[i]));
    return units;
  }

  /**
   * The kick grows from the first share while it is hidden by noise or far from nonlinear, and then
   * shrinks until it is linear.
   */
  private double[] derivative(double[] direction, double first, double most, double[] gradient) {
    double noise = noise(gradient);
    double clear = noise / NOISE_SHARE;
    double share = first;
    double largest = first;
    while (share > MOST_SHRINK * largest) {
      Effect effect = effect(Vectors.times(share, direction)).orElse(null);
      if (effect == null) {
        share *= SHRINK;
        continue;
      }
      double shift = Math.abs(Vectors.dot(gradient, effect.linear()));
      double nonlinear = Math.abs(Vectors.dot(gradient, effect.nonlinear()));
      // Where z passes through zero, a tenth of a cycle for each range stands in for it.
      double allowed = strength * NONLINEARITY * Math.max(shift, share / 10);
      double room =
          shift < clear
              ? 4 * clear / Math.max(shift, noise)
              : allowed / Math.max(nonlinear, noise) / 2;
      if (share == largest && share < most && room > 2) {
        share = Math.min(most, share * room);
        largest = share;
      } else if (nonlinear > Math.max(allowed, noise)) {
        share *= Math.max(SHRINK, Math.max(allowed / nonlinear, Math.sqrt(noise / nonlinear)) / 2);
      } else {
        return Vectors.times(1 / share, effect.linear());
      }
    }
    throw cannotMeasure(
        "at phase "
            + Numbers.brief(phase)
            + " even a tiny kick shifts the phase out of proportion to its size");
  }

  /** The noise of a phase shift, in cycles. */
  private double noise(double[] gradient) {
    return NOISE * Math.max(1, Vectors.absoluteDot(gradient, unkicked));
  }

  /** The effect of a kick; empty if the kicked state cannot be simulated. */
  private Optional<Effect> effect(double[] kick) {
    return Attempt.result(
            () -> {
              double[] linear = new double[kick.length];
              double[] moved = linear;
              // The weights of Newton's forward formula are ± order C(order, j) / j.
              double weight = -order;
              for (int j = 1; j <= order; j++) {
                weight *= -(order - j + 1.0) / j;
                moved = displacement(Vectors.times((double) j / order, kick));
                Vectors.add(linear, weight / j, moved);
              }
              return new Effect(linear, Vectors.minus(moved, linear));
            })
        .filter(effect -> Vectors.isFinite(effect.linear()));
  }

  private double[] displacement(double[] kick) {
    return Vectors.minus(
        oscillator.advance(oscillator.kick(start, kick), time).variables(), unkicked);
  }

  /** The refusal of a check that cannot be made, for this reason. */
  static SaltusException cannotMeasure(String reason) {
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "The direct check cannot measure this iPRC: "
            + reason
            + ". That says nothing against the computed curve. Run without --check.");
  }
}
