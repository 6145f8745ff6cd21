package org.saltus.integrator.stiff;

import java.util.function.Predicate;
import org.osgi.service.component.annotations.Component;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.Step;

/**
 * Radau IIA with seven stages, of order 13, for stiff systems (Hairer and Wanner, Solving Ordinary
 * Differential Equations II, section IV.8). The step is controlled by the defect of the dense
 * output, since the adjoint reads the solution between the steps.
 */
@Component
public final class RadauIntegrator implements Integrator {
  private static final double SAFETY = 0.85;
  private static final double MOST_GROWTH = 6;
  private static final double MOST_SHRINKING = 0.1;

  /** A step that could grow by less than this stays, and so does its factorisation. */
  private static final double WORTH_CHANGING = 1.2;

  @Override
  public String name() {
    return "stiff";
  }

  @Override
  public Kind kind() {
    return Kind.STIFF;
  }

  @Override
  public void integrate(InitialValueProblem problem, Predicate<Step> proceed) {
    StageSolver solver = new StageSolver(problem);
    double time = problem.startTime();
    double[] x = problem.startState();
    double size = Math.max(problem.firstStep(), 1024 * Math.ulp(time));
    CollocationStep previous = null;
    double rejectedEnd = Double.POSITIVE_INFINITY;
    while (time < problem.endTime()) {
      double end = time + 1.01 * size >= problem.endTime() ? problem.endTime() : time + size;
      // Rounding can make a shorter step end where the rejected one did.
      if (!(end - time > Double.MIN_NORMAL)
          || end >= rejectedEnd
          || (end < problem.endTime() && size < 4 * Math.ulp(time))) {
        return;
      }
      CollocationStep step = solver.solve(time, end, x, previous);
      double error = step == null ? Double.NaN : solver.error(step);
      double factor =
          Double.isNaN(error)
              ? 0.3
              : Math.max(
                  MOST_SHRINKING,
                  Math.min(MOST_GROWTH, SAFETY * Math.pow(error, -1.0 / (Collocation.STAGES + 1))));
      size = (end - time) * (factor > 1 && factor < WORTH_CHANGING ? 1 : factor);
      rejectedEnd = error <= 1 ? Double.POSITIVE_INFINITY : end;
      if (step != null && error <= 1) {
        if (!proceed.test(step)) {
          return;
        }
        previous = step;
        time = end;
        x = new double[x.length];
        step.at(end, x);
      }
    }
  }
}
