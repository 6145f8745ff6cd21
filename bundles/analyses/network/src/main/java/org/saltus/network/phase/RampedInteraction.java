package org.saltus.network.phase;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.coupling.InteractionFunction;
import org.saltus.numerics.Phases;

/**
 * H in a form that is quick to evaluate, with each jump made a steep ramp. A phase difference that
 * would slide on a jump then rests on its ramp, as Filippov's rule has it. Immutable.
 */
final class RampedInteraction {
  private static final int CELLS = 4096;

  /** A cell whose cubic is further than this share of H from it is looked up in full. */
  private static final double FIT = 1e-9;

  /** The limits of H at a jump are read this far from it, past the doubt about its place. */
  private static final double BESIDE = 1e-8;

  /** The step of the one-sided differences that give slopes. */
  private static final double STEP = 1e-5;

  private final InteractionFunction.Profile profile;
  private final double[] jumps;
  private final double width;
  private final double[] cubics = new double[4 * CELLS];
  private final DoubleSummaryStatistics values = new DoubleSummaryStatistics();
  private final double steepest;

  /** Ramps reach {@code widest} to each side of a jump, or less if jumps are close. */
  RampedInteraction(InteractionFunction.Profile profile, double widest) {
    this.profile = profile;
    jumps = profile.jumps();
    width =
        IntStream.range(1, jumps.length == 1 ? 0 : jumps.length + 1)
            .mapToDouble(k -> Phases.apart(jumps[k - 1], jumps[k % jumps.length]) / 3)
            .reduce(widest, Math::min);
    IntStream.range(0, CELLS).forEach(k -> values.accept(slowly((double) k / CELLS)));
    for (int k = 0; k < jumps.length; k++) {
      values.accept(limit(k, -1));
      values.accept(limit(k, 1));
    }
    IntStream.range(0, CELLS).forEach(this::fit);
    steepest =
        IntStream.range(0, CELLS)
            .mapToDouble(k -> Math.abs(cubics[4 * k + 1]) * CELLS)
            .filter(Double::isFinite)
            .max()
            .orElse(0);
  }

  private void fit(int cell) {
    double[] y = IntStream.range(0, 4).mapToDouble(k -> slowly((cell + k / 3.0) / CELLS)).toArray();
    cubics[4 * cell] = y[0];
    cubics[4 * cell + 1] = -5.5 * y[0] + 9 * y[1] - 4.5 * y[2] + y[3];
    cubics[4 * cell + 2] = 9 * y[0] - 22.5 * y[1] + 18 * y[2] - 4.5 * y[3];
    cubics[4 * cell + 3] = -4.5 * y[0] + 13.5 * y[1] - 13.5 * y[2] + 4.5 * y[3];
    boolean fits =
        Arrays.stream(jumps)
                .allMatch(jump -> Phases.apart(jump, (cell + 0.5) / CELLS) > width + 0.5 / CELLS)
            && DoubleStream.of(0.15, 0.5, 0.85)
                .map(share -> (cell + share) / CELLS)
                .allMatch(phase -> Math.abs(at(phase) - slowly(phase)) <= FIT * size());
    if (!fits) {
      Arrays.fill(cubics, 4 * cell, 4 * cell + 4, Double.NaN);
    }
  }

  double at(double phase) {
    double place = phase * CELLS;
    double whole = Math.floor(place);
    double u = place - whole;
    int k = 4 * (int) ((long) whole & (CELLS - 1));
    double value = cubics[k] + u * (cubics[k + 1] + u * (cubics[k + 2] + u * cubics[k + 3]));
    return Double.isNaN(value) ? slowly(phase) : value;
  }

  private double slowly(double phase) {
    int jump = jumpNear(phase, width);
    return jump < 0 ? exact(phase) : onRamp(jump, phase, width);
  }

  /** H itself. */
  double exact(double phase) {
    return profile.at(phase);
  }

  /** The index of the jump within this reach of a phase, or -1. */
  int jumpNear(double phase, double reach) {
    for (int k = 0; k < jumps.length; k++) {
      if (Phases.apart(phase, jumps[k]) <= reach) {
        return k;
      }
    }
    return -1;
  }

  /** The straight line across a jump between its values this far to each side. */
  double onRamp(int jump, double phase, double reach) {
    double low = exact(jumps[jump] - Math.max(reach, BESIDE));
    double high = exact(jumps[jump] + Math.max(reach, BESIDE));
    return (low + high) / 2 + (high - low) * Phases.centred(phase - jumps[jump]) / (2 * reach);
  }

  /** The value just above a jump less that just below. */
  double height(int jump) {
    return limit(jump, 1) - limit(jump, -1);
  }

  double place(int jump) {
    return jumps[jump];
  }

  private double limit(int jump, int side) {
    return exact(jumps[jump] + side * BESIDE);
  }

  /** The slope of H on one side of a phase, 1 or -1; on the other, if a jump is in the way. */
  double slope(double phase, int side) {
    double step = (jumpNear(phase + 2 * side * STEP, 2 * STEP) < 0 ? side : -side) * STEP;
    return (-2.5 * exact(phase + step)
            + 4 * exact(phase + 2 * step)
            - 1.5 * exact(phase + 3 * step))
        / step;
  }

  boolean hasJumps() {
    return jumps.length > 0;
  }

  /** How far a ramp reaches. */
  double width() {
    return width;
  }

  double least() {
    return values.getMin();
  }

  double most() {
    return values.getMax();
  }

  /** The largest modulus. */
  double size() {
    return Math.max(-least(), most());
  }

  /** The largest slope away from the jumps, or the like of it. */
  double steepest() {
    return Math.max(steepest, most() - least());
  }

  double noise() {
    return profile.noise();
  }
}
