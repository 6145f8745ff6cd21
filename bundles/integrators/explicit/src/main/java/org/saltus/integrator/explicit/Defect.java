package org.saltus.integrator.explicit;

import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.SmoothSystem;

/**
 * How far a step's dense output is from obeying the equation. Near its limit of stability the
 * method's own estimate can be a thousand times too small, which this catches.
 */
final class Defect {
  /** Clear of the places where the dense output is made to fit. */
  private static final double SHARE = 0.6;

  /** The share of a step over which a defect of one sign adds up. */
  private static final double SPAN = 0.1;

  /** Below this, the slope of the dense output is rounding. */
  private static final double FINEST = 1e-13;

  private final SmoothSystem system;
  private final double tolerance;
  private final double[] floor;
  private final double[] x;
  private final double[] slope;

  Defect(InitialValueProblem problem) {
    system = problem.system();
    tolerance = Math.max(FINEST, problem.tolerance());
    floor = problem.floor();
    x = new double[floor.length];
    slope = new double[floor.length];
  }

  /** The error that it implies for a step between these states, as a share of the tolerance. */
  double of(DenseStep step, double[] first, double[] last) {
    double size = step.end() - step.start();
    double time = step.start() + SHARE * size;
    step.at(time, x);
    system.derivative(time, x, slope);
    double share = (time - step.start()) / size;
    double worst = 0;
    for (int i = 0; i < x.length; i++) {
      worst =
          Math.max(
              worst,
              Math.abs(step.slope(share, i) - slope[i])
                  / (Math.max(Math.abs(first[i]), Math.abs(last[i])) + floor[i]));
    }
    return SPAN * size * worst / tolerance;
  }
}
