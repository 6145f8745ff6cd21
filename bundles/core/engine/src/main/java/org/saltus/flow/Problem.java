package org.saltus.flow;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.SmoothSystem;
import org.saltus.integration.Step;

/** An initial value problem. Its arrays are handed out as copies, as the API promises. */
record Problem(
    SmoothSystem system,
    double startTime,
    double[] startState,
    double endTime,
    double firstStep,
    double tolerance,
    double[] floor,
    boolean needsDenseOutput)
    implements InitialValueProblem {
  /** A step that is taken back is tried again this many times shorter. */
  private static final double SHRINKING = 4;

  /**
   * A step of this many roundings of the time, or after this many failures, is as short as can be.
   */
  private static final double SHORTEST_STEP = 8192;

  private static final int MOST_FAILURES = 200;

  @Override
  public double[] startState() {
    return startState.clone();
  }

  /**
   * Solves it, but takes back each step that {@code resolved} fails, and goes on with a shorter
   * one.
   */
  void solve(Integrator integrator, Predicate<Step> resolved, Predicate<Step> proceed) {
    Problem remaining = this;
    for (int failures = 0; ; failures++) {
      @Nullable Step[] lastAndFailed = {null, null};
      boolean patient = failures < MOST_FAILURES;
      integrator.integrate(
          remaining,
          step -> {
            boolean fails =
                patient
                    && step.end() - step.start() > SHORTEST_STEP * Math.ulp(step.end())
                    && !resolved.test(step);
            lastAndFailed[fails ? 1 : 0] = step;
            return !fails && proceed.test(step);
          });
      Step last = lastAndFailed[0];
      Step failed = lastAndFailed[1];
      if (failed == null) {
        return;
      }
      double[] x = remaining.startState();
      double size = failed.end() - failed.start();
      if (last != null) {
        last.at(last.end(), x);
        failures = 0;
      }
      remaining =
          new Problem(
              system,
              failed.start(),
              x,
              endTime,
              (last == null ? Math.min(size, remaining.firstStep) : size) / SHRINKING,
              tolerance,
              floor,
              needsDenseOutput);
    }
  }

  @Override
  public double[] floor() {
    return floor.clone();
  }
}
