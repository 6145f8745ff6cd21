package org.saltus.integrator.affine;

import java.util.List;
import java.util.function.Predicate;
import org.hipparchus.complex.Complex;
import org.osgi.service.component.annotations.Component;
import org.saltus.SparseMatrix;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.SmoothSystem;
import org.saltus.integration.Step;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Vectors;

/**
 * Solves x' = A x + b exactly: x(t) = x(0) + φ(t) x'(0), where φ(t) is the integral of exp(A s)
 * from 0 to t, the corner of the exponential of the augmented matrix, so A may be singular. A short
 * step sums the series to rounding. Once fast modes have died away, long steps use scaling and
 * squaring.
 */
@Component
public final class ExponentialIntegrator implements Integrator {
  /**
   * The step times the fastest rate. The series then loses no digits, and turns a quarter circle.
   */
  private static final double REACH = 1.5;

  private static final double GROWTH = 8;

  /** A mode that has decayed by exp(-this) is below rounding. */
  private static final double DEAD = 45;

  private static final int LEAST_PATIENCE = 48;

  @Override
  public String name() {
    return "affine";
  }

  @Override
  public Kind kind() {
    return Kind.AFFINE;
  }

  @Override
  public void integrate(InitialValueProblem problem, Predicate<Step> proceed) {
    SmoothSystem system = problem.system();
    int n = system.blockSize();
    double time = problem.startTime();
    double[] x = problem.startState();
    SparseMatrix a = system.sparseJacobian(time, x);
    double shortStep = REACH / Radius.bound(a);
    double[] floor = problem.floor();
    // A variable with a very low floor needs its mode followed that far down.
    double dead = Math.max(DEAD, Math.log(Vectors.size(x, floor)));
    // Eigenvalues and squaring cost n³, which only many short steps can justify.
    long patience = LEAST_PATIENCE + (long) n * n * n / (a.entries() + n) / 8;
    List<Complex> modes = List.of();
    Squarings squarings = new Squarings(a, shortStep);
    double allowed =
        Double.isFinite(shortStep)
            ? Math.min(shortStep, GROWTH * GROWTH * problem.firstStep())
            : problem.firstStep();
    for (long count = 0; time < problem.endTime(); count++) {
      double[] slope = new double[x.length];
      system.derivative(time, x, slope);
      double end = Math.min(problem.endTime(), time + Math.max(allowed, 2 * Math.ulp(time)));
      if (!Vectors.isFinite(slope) || !(end > time)) {
        return;
      }
      Step step =
          end - time <= 1.01 * shortStep
              ? new SeriesStep(a, time, end, x, slope, floor)
              : squarings.step(time, end, x, slope, floor);
      if (!proceed.test(step)) {
        return;
      }
      x = new double[x.length];
      step.at(end, x);
      time = end;
      if (count == patience) {
        modes = Eigenvalues.balanced(a.toArray());
      }
      allowed =
          Math.min(
              GROWTH * allowed,
              Math.max(shortStep, longStep(modes, time - problem.startTime(), dead)));
    }
  }

  /** The step that resolves the fastest mode still alive; 0 while the modes are not known. */
  private static double longStep(List<Complex> modes, double elapsed, double dead) {
    for (Complex mode : modes) {
      if (mode.getReal() * elapsed > -dead) {
        return REACH / mode.norm();
      }
    }
    return modes.isEmpty() ? 0 : Double.POSITIVE_INFINITY;
  }
}
