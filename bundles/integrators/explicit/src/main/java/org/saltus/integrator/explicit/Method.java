package org.saltus.integrator.explicit;

import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.hipparchus.ode.ExpandableODE;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.saltus.integration.SmoothSystem;
import org.saltus.numerics.Vectors;

/**
 * Hipparchus' coefficients, estimate of the error, and dense output, opened up for one integration.
 */
final class Method extends DormandPrince853Integrator implements AutoCloseable {
  static final int STAGES = 16;

  /** The stage at the end of the step. Those after it serve only the dense output. */
  static final int END_STAGE = 12;

  private static final Method TABLEAU = new Method();
  private static final Combination[] A =
      Arrays.stream(TABLEAU.getA()).map(Combination::new).toArray(Combination[]::new);
  private static final double[] C = TABLEAU.getC();

  /** Making one works out all its coefficients anew, so those that are done with are kept. */
  private static final Queue<Method> IDLE = new ConcurrentLinkedQueue<>();

  private Method() {
    super(0, Double.MAX_VALUE, 1, 1);
  }

  /** One for an integration with this tolerance, to be closed after it. */
  static Method open(double tolerance, double[] floor) {
    Method method = Objects.requireNonNullElseGet(IDLE.poll(), Method::new);
    double[] relative = new double[floor.length];
    Arrays.fill(relative, tolerance);
    method.setStepSizeControl(0, Double.MAX_VALUE, Vectors.times(tolerance, floor), relative);
    method.sanityChecks(new ODEState(0, floor), 1);
    return method;
  }

  @Override
  public void close() {
    IDLE.add(this);
  }

  /** The error of a step, as a share of the tolerance; NaN if it overflowed. */
  double error(double[][] slopes, double[] from, double[] to, double step) {
    return estimateError(slopes, from, to, step);
  }

  /** Writes the state at which a stage is evaluated. */
  static void advance(int stage, double step, double[] x, double[][] slopes, double[] out) {
    A[stage - 1].advance(slopes, step, x, out);
  }

  static void stage(
      int stage,
      SmoothSystem system,
      double time,
      double step,
      double[] x,
      double[][] slopes,
      double[] scratch) {
    advance(stage, step, x, slopes, scratch);
    system.derivative(time + C[stage - 1] * step, scratch, slopes[stage]);
  }

  /**
   * The weight of each stage in the dense output at a share of the step, found by interpolating
   * unit slopes.
   */
  static double[] denseWeights(double share) {
    double[][] slopes = new double[STAGES][STAGES];
    IntStream.range(0, STAGES).forEach(k -> slopes[k][k] = 1);
    ExpandableODE equation =
        new ExpandableODE(
            new OrdinaryDifferentialEquation() {
              @Override
              public int getDimension() {
                return STAGES;
              }

              @Override
              public double[] computeDerivatives(double time, double[] x) {
                return slopes[0];
              }
            });
    ODEStateAndDerivative start = new ODEStateAndDerivative(0, new double[STAGES], slopes[0]);
    ODEStateAndDerivative end = new ODEStateAndDerivative(1, TABLEAU.getB(), slopes[END_STAGE]);
    return TABLEAU
        .createInterpolator(true, slopes, start, end, equation.getMapper())
        .getInterpolatedState(share)
        .getPrimaryState();
  }
}
