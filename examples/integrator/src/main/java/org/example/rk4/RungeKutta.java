package org.example.rk4;

import java.util.Arrays;
import java.util.function.Predicate;
import org.osgi.service.component.annotations.Component;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.SmoothSystem;
import org.saltus.integration.Step;

/**
 * The classical Runge-Kutta method, with cubic dense output. Its low ranking keeps it from being
 * chosen unless it is asked for, with {@code --integrator rk4}.
 */
@Component(property = "service.ranking:Integer=-1")
public final class RungeKutta implements Integrator {
  @Override
  public String name() {
    return "rk4";
  }

  @Override
  public Kind kind() {
    return Kind.EXPLICIT;
  }

  @Override
  public void integrate(InitialValueProblem problem, Predicate<Step> proceed) {
    SmoothSystem system = problem.system();
    double[] floor = problem.floor();
    double[] x = problem.startState();
    double time = problem.startTime();
    double size = problem.firstStep();
    while (time < problem.endTime() && size > 4 * Math.ulp(time)) {
      double end = Math.min(time + size, problem.endTime());
      double half = (end - time) / 2;
      double[] middle = advance(system, time, x, half);
      double[] next = advance(system, time + half, middle, half);
      Step step = new Cubic(time, end, x, slope(system, time, x), next, slope(system, end, next));
      // The dense output is the least accurate part, so the step is judged by its middle.
      double[] dense = new double[x.length];
      step.at(time + half, dense);
      double error = 0;
      for (int i = 0; i < x.length; i++) {
        error =
            Math.max(
                error,
                Math.abs(dense[i] - middle[i])
                    / (problem.tolerance() * (Math.abs(middle[i]) + floor[i])));
      }
      size =
          2
              * half
              * (Double.isNaN(error)
                  ? 0.2
                  : Math.max(0.2, Math.min(4, 0.8 / Math.pow(error, 0.25))));
      if (error <= 1) {
        if (!proceed.test(step)) {
          return;
        }
        time = end;
        x = next;
      }
    }
  }

  private static double[] advance(SmoothSystem system, double time, double[] x, double h) {
    double[] k1 = slope(system, time, x);
    double[] k2 = slope(system, time + h / 2, plus(x, h / 2, k1));
    double[] k3 = slope(system, time + h / 2, plus(x, h / 2, k2));
    double[] k4 = slope(system, time + h, plus(x, h, k3));
    return plus(x, h / 6, plus(plus(k1, 1, k4), 2, plus(k2, 1, k3)));
  }

  private static double[] slope(SmoothSystem system, double time, double[] x) {
    double[] slope = new double[x.length];
    system.derivative(time, x, slope);
    return slope;
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> a[i] + factor * b[i]);
    return sum;
  }

  private record Cubic(
      double start, double end, double[] from, double[] slopeFrom, double[] to, double[] slopeTo)
      implements Step {
    @Override
    public void at(double time, double[] out) {
      double h = end - start;
      double s = (time - start) / h;
      Arrays.setAll(
          out,
          i ->
              from[i]
                  + s * s * (3 - 2 * s) * (to[i] - from[i])
                  + h * s * (1 - s) * ((1 - s) * slopeFrom[i] - s * slopeTo[i]));
    }
  }
}
