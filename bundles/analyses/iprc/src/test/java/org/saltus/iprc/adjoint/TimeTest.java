package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;

/** Models that use t. */
class TimeTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "sin(2*t)@3.141592653589793",
        "cos(2*t)+sin(3*t+1)@6.283185307179586",
        "heav(0.3-mod(t,2))@2",
        "t-1.5*flr(t/1.5)@1.5",
        "heav(t-7)*sin(pi*t)@2",
        "heav(sin(pi*t))@2"
      })
  void forcedFilterLocksWithTheForcingsPeriod(String forcing, double period) {
    Model filter = ode("x'=-x+" + forcing);
    LimitCycle cycle = FINDER.find(filter, DEFAULTS);
    assertThat(cycle.period()).isCloseTo(period, within(1e-12));
    assertThat(cycle.multipliers().get(1).re()).isCloseTo(Math.exp(-period), within(1e-9));
    double late = Math.ceil(40 / period) * period;
    near(
        cycle.stateAt(0).variables(),
        new double[] {
          SIMULATOR.prepareWhole(filter, DEFAULTS).simulate(late).stateAt(late).variables()[0], 0
        },
        1e-8);
    assertThat(refusal(() -> PHASES.response(cycle)).getMessage()).contains("--freeze", "entrain");
  }
}
