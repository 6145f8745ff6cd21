package org.saltus.integrator.explicit;

import java.util.Arrays;
import java.util.function.Predicate;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.AbstractODEStateInterpolator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;
import org.osgi.service.component.annotations.Component;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.SmoothSystem;
import org.saltus.integration.Step;

/** Hipparchus' Dormand-Prince 8(5,3), for systems that are not stiff. */
@Component
public final class DormandPrince implements Integrator {
  /** Hipparchus refuses an interval shorter than this many units in the last place. */
  private static final int SHORTEST_INTERVAL = 1024;

  /**
   * The error is estimated at the ends of steps, and the dense output is an order less accurate.
   */
  private static final double DENSE_OUTPUT_MARGIN = 0.1;

  private static final double FINEST = 1e-14;

  @Override
  public String name() {
    return "explicit";
  }

  @Override
  public Kind kind() {
    return Kind.EXPLICIT;
  }

  @Override @SuppressWarnings("checkstyle:UnusedLocalVariable") public void integrate(InitialValueProblem problem, Predicate<Step> proceed) {
    SmoothSystem system = problem.system();
    double start = problem.startTime();
    double end = problem.endTime();
    if (end - start <= SHORTEST_INTERVAL * Math.ulp(Math.max(Math.abs(start), Math.abs(end)))) {
      double[] slope = new double[system.dimension()];
      system.derivative(start, problem.startState(), slope);
      boolean unused = proceed.test(new StraightStep(start, end, problem.startState(), slope));
      return;
    }
    double[] relative = new double[system.dimension()];
    double tolerance = Math.max(FINEST, DENSE_OUTPUT_MARGIN * problem.tolerance());
    Arrays.fill(relative, tolerance);
    double[] absolute = problem.floor();
    Arrays.setAll(absolute, i -> absolute[i] * tolerance);
    Run run = new Run(absolute, relative, end, proceed);
    run.setInitialStepSize(Math.max(problem.firstStep(), SHORTEST_INTERVAL * Math.ulp(start)));
    try {
      run.integrate(new Equation(system), new ODEState(start, problem.startState()), end);
    } catch (MathRuntimeException e) {
      // No step is small enough. By the contract of an integrator, that is a plain return.
    }
  }

  private record Equation(SmoothSystem system) implements OrdinaryDifferentialEquation {
    @Override
    public int getDimension() {
      return system.dimension();
    }

    @Override
    public double[] computeDerivatives(double time, double[] x) {
      double[] slope = new double[x.length];
      system.derivative(time, x, slope);
      return slope;
    }
  }

  /** One integration, without Hipparchus' own events: Saltus locates those itself. */
  private static final class Run extends DormandPrince853Integrator {
    private final double end;
    private final Predicate<Step> proceed;

    Run(double[] absolute, double[] relative, double end, Predicate<Step> proceed) {
      super(Double.MIN_NORMAL, Double.MAX_VALUE, absolute, relative);
      this.end = end;
      this.proceed = proceed;
    }

    /** A trial step that overflows anywhere, in its dense output too, is simply too long. */
    @Override
    protected double estimateError(double[][] stages, double[] from, double[] to, double step) {
      double sum = super.estimateError(stages, from, to, step);
      double error = sum;
      for (double[] stage : stages) {
        for (double slope : stage) {
          sum += 0 * slope;
        }
      }
      return Double.isFinite(sum) ? error : Double.MAX_VALUE;
    }

    @Override
    protected ODEStateAndDerivative acceptStep(
        AbstractODEStateInterpolator interpolator, double endTime) {
      double from = interpolator.getPreviousState().getTime();
      double reached = interpolator.getCurrentState().getTime();
      boolean last =
          end - reached <= 2 * Math.ulp(Math.max(Math.abs(from), Math.abs(end)))
              && end - reached <= reached - from;
      setIsLastStep(
          reached == from
              || !proceed.test(new DenseStep(from, last ? end : reached, interpolator))
              || last);
      return interpolator.getCurrentState();
    }
  }

  private record DenseStep(double start, double end, ODEStateInterpolator interpolator)
      implements Step {
    @Override
    public void at(double time, double[] out) {
      ODEState state =
          time == start
              ? interpolator.getPreviousState()
              : time == end
                  ? interpolator.getCurrentState()
                  : interpolator.getInterpolatedState(time);
      System.arraycopy(state.getPrimaryState(), 0, out, 0, out.length);
    }
  }

  private record StraightStep(double start, double end, double[] state, double[] slope)
      implements Step {
    @Override
    public void at(double time, double[] out) {
      Arrays.setAll(out, i -> state[i] + (time - start) * slope[i]);
    }
  }
}
