package org.saltus.amplitude.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COMPILER;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.flat;
import static org.saltus.testing.Workbench.ode;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.LimitCycle;
import org.saltus.flow.simulation.EventSimulator;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.Integrator;
import org.saltus.integration.Step;
import org.saltus.iprc.DirectCheck;
import org.saltus.model.Model;
import org.saltus.search.ShootingCycleFinder;
import org.saltus.testing.Wiring;

/** Integrators are told apart by their kinds, so the name of one changes nothing. */
class ThirdPartyIntegratorTest {
  private record Renamed(Integrator original, String name) implements Integrator {
    @Override
    public Kind kind() {
      return original.kind();
    }

    @Override
    public void integrate(InitialValueProblem problem, Predicate<Step> proceed) {
      original.integrate(problem, proceed);
    }
  }

  /** What the direct checks and the slowest mode give, with a stiff integrator of this name. */
  private static double[][] results(String name) {
    EventSimulator simulator = new EventSimulator(COMPILER);
    for (Integrator each : Wiring.all(Integrator.class)) {
      simulator.addIntegrator(
          each.kind() == Integrator.Kind.STIFF ? new Renamed(each, name) : each, Map.of());
    }
    Model stiff =
        ode("x'=x*(1-a)-y", "y'=y*(1-a)+x", "a'=1e5*((x^2+y^2)/r^2-a)", "par r=1", "init x=1.1");
    // At this effort the price of an implicit step decides how many phases are kicked.
    LimitCycle cycle =
        new ShootingCycleFinder(simulator, COMPILER).find(stiff, DEFAULTS.withEffort(0.015));
    assertThat(cycle.integrators()).contains(name);
    AmplitudeAnalyzer amplitudes = Wiring.all(AmplitudeAnalyzer.class).get(0);
    List<FloquetMode> modes = amplitudes.modes(cycle, 1);
    AmplitudeAnalyzer.Check ofAmplitude = amplitudes.check(modes, 4).get(0);
    DirectCheck ofPhase = PHASES.check(PHASES.response(cycle), 32);
    assertThat(modes.get(0).exponent().re()).isCloseTo(-2, within(1e-4));
    assertThat(Math.max(ofPhase.error(), ofAmplitude.error())).isLessThan(1e-5);
    assertThat(ofPhase.phases()).hasSizeLessThan(32);
    // The cycle is a circle of the radius r.
    double[] shape = COUPLINGS.shape(PHASES.response(cycle), "r").state(0, 0);
    assertThat(shape).containsExactly(new double[] {1, 0, 0}, within(1e-6));
    return new double[][] {
      shape, modes.get(0).response(0, 0), flat(ofAmplitude.measured()), flat(ofPhase.measured())
    };
  }

  @Test
  void stiffIntegratorOfAnotherNameGivesTheSameChecksAmplitudesAndShapes() {
    assertThat(results("acme")).isDeepEqualTo(results("stiff"));
  }
}
