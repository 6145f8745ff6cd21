package org.saltus.flow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;

import org.junit.jupiter.api.Test;
import org.saltus.cycle.Trajectory;

/** Models that use t. */
class TimeTest {

  @Test
  void simulationKeepsCountersAndTakesAnyUseOfTime() {
    Trajectory counted =
        SIMULATOR
            .prepareWhole(ode("x'=2*t", "n'=0", "global 1 sin(x) {n=n+1}", "init x=1"), DEFAULTS)
            .simulate(5);
    near(counted.stateAt(5).variables(), new double[] {26, 4, 5}, 1e-12);
    assertThat(counted.crossings()).hasSize(4);
    assertThat(SIMULATOR.prepareWhole(ode("aux y=t^2"), DEFAULTS).simulate(1).duration())
        .isEqualTo(1);
  }

  @Test
  void simulationEndsAtAZenoPoint() {
    Trajectory ball =
        SIMULATOR
            .prepareWhole(ode("y'=v", "v'=-2", "global -1 y {v=-v/2}", "init y=1"), DEFAULTS)
            .simulate(10);
    assertThat(ball.duration()).isCloseTo(3, within(1e-4));
    assertThat(ball.warnings()).singleElement().asString().contains("pile up");
  }
}
