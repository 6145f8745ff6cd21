package org.saltus.integrator.explicit;

import java.util.function.Predicate;
import org.osgi.service.component.annotations.Component;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.SmoothSystem;
import org.saltus.integration.Step;
import org.saltus.numerics.Vectors;

/**
 * Hipparchus' Dormand-Prince 8(5,3), for systems that are not stiff. The method is Hipparchus'; the
 * loop round it is here, since its own spends most of a small system's time copying states.
 */
@Component
public final class DormandPrince implements Integrator {
  /**
   * The error is estimated at the ends of steps, and the dense output is an order less accurate.
   */
  private static final double DENSE_OUTPUT_MARGIN = 0.1;

  private static final double FINEST = 1e-14;
  private static final double SAFETY = 0.9;
  private static final double MOST_SHRINKING = 0.2;
  private static final double MOST_GROWTH = 10;

  /**
   * An error that would let a step grow by more than this is small by chance, and shows no trend.
   */
  private static final double TRUSTED_GROWTH = 1.2;

  /** A trend shortens the next step to no less than this share. */
  private static final double LEAST_TREND = 0.75;

  /** A step whose inside nobody asks for. */
  private record EndOnly(double start, double end, double[] last) implements Step {
    @Override
    public void at(double time, double[] out) {
      if (time != end) {
        throw new IllegalArgumentException("This step has no dense output");
      }
      System.arraycopy(last, 0, out, 0, last.length);
    }
  }

  @Override
  public String name() {
    return "explicit";
  }

  @Override
  public Kind kind() {
    return Kind.EXPLICIT;
  }

  @Override
  public void integrate(InitialValueProblem problem, Predicate<Step> proceed) {
    double margin = problem.needsDenseOutput() ? DENSE_OUTPUT_MARGIN : 1;
    try (Method method =
        Method.open(Math.max(FINEST, margin * problem.tolerance()), problem.floor())) {
      integrate(problem, method, proceed);
    }
  }

  private static void integrate(
      InitialValueProblem problem, Method method, Predicate<Step> proceed) {
    SmoothSystem system = problem.system();
    boolean dense = problem.needsDenseOutput();
    int stages = dense ? Method.STAGES : Method.END_STAGE + 1;
    Defect defect = new Defect(problem);
    double[][] slopes = new double[Method.STAGES][system.dimension()];
    double time = problem.startTime();
    double[] x = problem.startState();
    double[] next = new double[x.length];
    double[] trial = new double[x.length];
    double size = Math.max(problem.firstStep(), 1024 * Math.ulp(time));
    double rejectedEnd = Double.POSITIVE_INFINITY;
    // The length that would have suited the last step; 0 if its error was too small to tell.
    double fitting = 0;
    system.derivative(time, x, slopes[0]);
    while (time < problem.endTime()) {
      double end = time + 1.01 * size >= problem.endTime() ? problem.endTime() : time + size;
      double step = end - time;
      // Rounding can make a shorter step end where the rejected one did.
      if (!(step > Double.MIN_NORMAL)
          || end >= rejectedEnd
          || (end < problem.endTime() && size < 2 * Math.ulp(time))) {
        return;
      }
      for (int stage = 1; stage < Method.END_STAGE; stage++) {
        Method.stage(stage, system, time, step, x, slopes, trial);
      }
      Method.advance(Method.END_STAGE, step, x, slopes, next);
      double error = method.error(slopes, x, next, step);
      for (int stage = Method.END_STAGE; stage < stages && error <= 1; stage++) {
        Method.stage(stage, system, time, step, x, slopes, trial);
      }
      // A trial step that overflows anywhere, in its dense output too, is simply too long.
      boolean accepted =
          error <= 1
              && Vectors.isFinite(slopes[stages - 1])
              && Vectors.isFinite(slopes[Method.END_STAGE]);
      Step taken = new EndOnly(time, end, next);
      if (accepted && dense) {
        DenseStep whole = new DenseStep(time, end, x, next, slopes);
        error = Math.max(error, defect.of(whole, x, next));
        accepted = error <= 1;
        taken = whole;
      }
      double factor = accepted || error > 1 ? SAFETY / Math.sqrt(Math.sqrt(Math.sqrt(error))) : 0;
      double growth = Double.isFinite(rejectedEnd) ? 1 : MOST_GROWTH;
      // Gustafsson's prediction: on the way up a spike, each step must be shorter than the last.
      double trend =
          accepted && factor < TRUSTED_GROWTH && step * factor < fitting
              ? step * factor / fitting
              : 1;
      fitting = !accepted ? fitting : factor < TRUSTED_GROWTH ? step * factor : 0;
      size =
          step * Math.max(MOST_SHRINKING, Math.min(growth, factor * Math.max(LEAST_TREND, trend)));
      rejectedEnd = accepted ? Double.POSITIVE_INFINITY : end;
      if (accepted) {
        if (!proceed.test(taken)) {
          return;
        }
        time = end;
        x = next;
        next = new double[x.length];
        System.arraycopy(slopes[Method.END_STAGE], 0, slopes[0], 0, x.length);
      }
    }
  }
}
