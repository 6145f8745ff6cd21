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

/**
 * Hipparchus' coefficients, estimate of the error, and dense output, opened up for one integration.
 */
final class Method extends DormandPrince853Integrator implements AutoCloseable {
  static final int STAGES = 16;

  /** The stage at the end of the step. Those after it serve only the dense output. */
  static final int END_STAGE = 12;

  private static final Method TABLEAU = new Method();
  private static final double[][] A = TABLEAU.getA();
  private static final double[] C = TABLEAU.getC();

  /** Making one works out all its coefficients anew, so those that are done with are kept. */
  private static final Queue<Method> IDLE = new ConcurrentLinkedQueue<>();

  private Method() {
    super(0, Double.MAX_VALUE, 1, 1);
  }

  /** One for an integration with this tolerance, to be closed after it. */
  static Method open(double tolerance, double[] floor) {
    Method method = Objects.requireNonNullElseGet(IDLE.poll(), Method::new);
    method.setStepSizeControl(
        0,
        Double.MAX_VALUE,
        Arrays.stream(floor).map(size -> tolerance * size).toArray(),
        filled(floor.length, tolerance));
    method.sanityChecks(new ODEState(0, floor), 1);
    return method;
  }

  @Override
  public void close() {
    IDLE.add(this);
  }

  private static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** The error of a step, as a share of the tolerance; NaN if it overflowed. */
  double error(double[][] slopes, double[] from, double[] to, double step) {
    return estimateError(slopes, from, to, step);
  }

  /** Writes the state at which a stage is evaluated. */
  static void advance(int stage, double step, double[] x, double[][] slopes, double[] out) {
    combine(A[stage - 1], slopes, out, 0);
    for (int i = 0; i < x.length; i++) {
      out[i] = x[i] + step * out[i];
    }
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

  /** Writes the weighted sum of the slopes to {@code out}, from {@code offset} on. */
  static void combine(double[] weights, double[][] slopes, double[] out, int offset) {
    int n = slopes[0].length;
    int i = 0;
    // Four sums at a time, since each addition must wait for the one before it.
    for (; i + 3 < n; i += 4) {
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      for (int k = 0; k < weights.length; k++) {
        double[] slope = slopes[k];
        first += weights[k] * slope[i];
        second += weights[k] * slope[i + 1];
        third += weights[k] * slope[i + 2];
        fourth += weights[k] * slope[i + 3];
      }
      out[offset + i] = first;
      out[offset + i + 1] = second;
      out[offset + i + 2] = third;
      out[offset + i + 3] = fourth;
    }
    for (; i < n; i++) {
      double sum = 0;
      for (int k = 0; k < weights.length; k++) {
        sum += weights[k] * slopes[k][i];
      }
      out[offset + i] = sum;
    }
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
