package org.saltus.testing;

import java.util.ArrayList;
import java.util.List;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.SmoothSystem;

/** The problem x' = 1 up to t = 1, at which very end the slope leaps to a height. */
public final class Cliff implements InitialValueProblem, SmoothSystem {
  private final double height;
  private int evaluations;

  private Cliff(double height) {
    this.height = height;
  }

  /**
   * Where an integrator gets to for each of many heights. It fails if one step is tried for ever.
   */
  public static List<Double> ends(Integrator integrator) {
    List<Double> ends = new ArrayList<>();
    for (double height = 1; height < 1e12; height *= 1.5) {
      double[] reached = {0};
      integrator.integrate(
          new Cliff(height),
          step -> {
            step.at(step.end(), reached);
            return true;
          });
      ends.add(reached[0]);
    }
    return ends;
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
  public double endTime() {
    return 1;
  }

  @Override
  public double firstStep() {
    return 0.1;
  }

  @Override
  public double tolerance() {
    return 1e-12;
  }

  @Override
  public double[] startState() {
    return new double[] {0};
  }

  @Override
  public double[] floor() {
    return new double[] {1};
  }

  @Override
  public boolean needsDenseOutput() {
    return true;
  }

  @Override
  public int dimension() {
    return 1;
  }

  @Override
  public int blockSize() {
    return 1;
  }

  @Override
  public boolean isAffine() {
    return false;
  }

  @Override
  public void derivative(double time, double[] x, double[] out) {
    if (evaluations++ > 100_000) {
      throw new AssertionError("One step is tried for ever at a height of " + height);
    }
    out[0] = time >= 1 ? height : 1;
  }

  @Override
  public void jacobian(double time, double[] x, double[][] out) {
    out[0][0] = 0;
  }
}
