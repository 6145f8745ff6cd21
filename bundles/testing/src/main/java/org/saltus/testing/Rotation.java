package org.saltus.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.SmoothSystem;
import org.saltus.integration.Step;

/**
 * The problem x' = -y, y' = x from (1, 0), whose solution is (cos t, sin t), for testing
 * integrators.
 */
public record Rotation(double endTime, double firstStep, double tolerance)
    implements InitialValueProblem, SmoothSystem {
  /** The steps that an integrator takes. */
  public List<Step> steps(Integrator integrator) {
    List<Step> steps = new ArrayList<>();
    integrator.integrate(this, steps::add);
    return steps;
  }

  /** The error at a share of a step. */
  public static double error(Step step, double share) {
    double time = share == 1 ? step.end() : step.start() + share * (step.end() - step.start());
    double[] x = new double[2];
    step.at(time, x);
    return Math.hypot(x[0] - Math.cos(time), x[1] - Math.sin(time));
  }

  /**
   * The power of the step by which the error of a single step falls, at a share of it, as that is
   * halved.
   */
  public static double localOrder(Integrator integrator, double size, double share) {
    double[] errors =
        DoubleStream.of(size, size / 2)
            .map(step -> error(new Rotation(step, step, 1e-2).steps(integrator).get(0), share))
            .toArray();
    return Math.log(errors[0] / errors[1]) / Math.log(2);
  }

  /** The largest error anywhere in any step. */
  public double largestError(Integrator integrator) {
    return steps(integrator).stream()
        .flatMapToDouble(
            step -> IntStream.rangeClosed(1, 10).mapToDouble(k -> error(step, k / 10.0)))
        .max()
        .orElseThrow();
  }

  @Override
  public SmoothSystem system() {
    return this;
  }

  @Override
  public double startTime() {
    return 0;
  }

  @Override
  public double[] startState() {
    return new double[] {1, 0};
  }

  @Override
  public double[] floor() {
    return new double[] {1, 1};
  }

  @Override
  public boolean needsDenseOutput() {
    return true;
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public int blockSize() {
    return 2;
  }

  @Override
  public boolean isAffine() {
    return true;
  }

  @Override
  public void derivative(double time, double[] x, double[] out) {
    out[0] = -x[1];
    out[1] = x[0];
  }

  @Override
  public void jacobian(double time, double[] x, double[][] out) {
    out[0][0] = 0;
    out[0][1] = -1;
    out[1][0] = 1;
    out[1][1] = 0;
  }
}
