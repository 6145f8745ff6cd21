package org.saltus.network.phase;

import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Budget;
import org.saltus.support.Interruption;
import org.saltus.support.Numbers;

/** Follows the phase model in time, within a budget. For one thread. */
public final class PhaseFlow {
  /**
   * The error of a step in cycles: where H is continuous, and as a share of a ramp where it is not.
   */
  private static final double TOLERANCE = 1e-10;

  private static final double OF_RAMP = 1e-3;

  /** With many edges one is always at a kink of H, so each edge beyond a thousand eases that. */
  private static final double TOLERANCE_PER_EDGE = 1e-13;

  private static final double WORK_FOR_COURSE = 2e9;

  private final PhaseModel model;
  private final Budget budget;
  private final double tolerance;
  private double[] phases;
  private double time;
  private double step;

  PhaseFlow(PhaseModel model, double[] start, Budget budget) {
    this.model = model;
    phases = start.clone();
    this.budget = budget;
    tolerance =
        Math.max(
            Math.max(TOLERANCE, TOLERANCE_PER_EDGE * model.weights.entries()),
            OF_RAMP * model.smoothing());
    step = 0.1 / model.rate();
  }

  /** The phases at these times, less those of a lone oscillator. */
  public static double[][] course(PhaseModel model, double[] start, double[] times) {
    PhaseFlow flow = new PhaseFlow(model, start, Budget.of(WORK_FOR_COURSE, model.settings));
    double[][] rows = new double[times.length][];
    for (int k = 0; k < times.length; k++) {
      model.settings.progress().report("following the phases", (double) k / times.length);
      if (!flow.advanceTo(times[k])) {
        throw new SaltusException(
            Reason.LIMIT,
            "Beyond t = "
                + Numbers.brief(flow.time)
                + " the phase model takes too many steps. Ask for a shorter --time; --effort 10"
                + " allows more.");
      }
      rows[k] = flow.phases();
    }
    return rows;
  }

  double[] phases() {
    return phases.clone();
  }

  double time() {
    return time;
  }

  /** Goes on to a time, and says whether the budget reached so far. */
  boolean advanceTo(double end) {
    if (end <= time || budget.isExhausted()) {
      return end <= time;
    }
    DormandPrince54Integrator integrator =
        new DormandPrince54Integrator(0, end - time, tolerance, 0);
    integrator.setInitialStepSize(Math.min(step, end - time));
    integrator.setMaxEvaluations((int) Math.min(Integer.MAX_VALUE, budget.left() / model.work()));
    double[] longest = {0};
    integrator.addStepHandler(
        taken ->
            longest[0] =
                Math.max(
                    longest[0],
                    taken.getCurrentState().getTime() - taken.getPreviousState().getTime()));
    try {
      phases =
          integrator
              .integrate(new Equation(), new ODEState(0, phases), end - time)
              .getPrimaryState();
      step = longest[0];
      time = end;
      return true;
    } catch (MathRuntimeException outOfSteps) {
      return false;
    } finally {
      budget.spend((double) integrator.getEvaluations() * model.work());
    }
  }

  private final class Equation implements OrdinaryDifferentialEquation {
    @Override
    public int getDimension() {
      return model.nodes();
    }

    @Override
    public double[] computeDerivatives(double moment, double[] state) {
      Interruption.check();
      double[] velocity = new double[state.length];
      model.velocity(state, velocity);
      return velocity;
    }
  }
}
