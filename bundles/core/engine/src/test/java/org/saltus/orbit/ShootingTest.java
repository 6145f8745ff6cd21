package org.saltus.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COMPILER;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.saltus.Reason;
import org.saltus.cycle.LimitCycle;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;

class ShootingTest {
  /**
   * Shoots from a point near the unit circle, which is a cycle of period 2 pi with r' = a r (1 -
   * r^2).
   */
  private static Optional<ClosedOrbit> shoot(double a, double x) {
    PreparedOscillator oscillator =
        (PreparedOscillator)
            SIMULATOR.prepare(
                ode("par a=" + a, "x'=a*x*(1-x^2-y^2)-y", "y'=a*y*(1-x^2-y^2)+x", "init x=" + x),
                DEFAULTS);
    Flow flow = oscillator.flow(1e-8);
    SolvedPiece piece = flow.advance(oscillator.first(flow), 2 * Math.PI, 1000, Flow.Stop.NEVER);
    PoincareSection section =
        new PoincareSection(oscillator.first(flow), new double[] {0, 1}, new double[] {1, 1});
    return new Shooting(
            oscillator,
            new Recurrence(section, 2 * Math.PI, 0.5, 2, Extent.of(List.of(piece))),
            oscillator.searchBudget())
        .converge();
  }

  @Test
  void convergesOnTheCycleWithItsMultiplier() {
    ClosedOrbit orbit = shoot(0.1, 1.01).orElseThrow();
    near(orbit.lap().start(), new double[] {1, 0}, 1e-9);
    assertThat(orbit.transverse().get(0).getReal())
        .isCloseTo(Math.exp(-0.4 * Math.PI), within(1e-9));
  }

  @Test
  void boundOnThePeriodHoldsItsTrueError() {
    LimitCycle cycle =
        new Verification(COMPILER).cycle(shoot(0.1, 1.01).orElseThrow(), DEFAULTS.tolerance());
    assertThat(cycle.accuracy().period())
        .isBetween(Math.abs(cycle.period() / (2 * Math.PI) - 1), 1e-8);
  }

  @Test
  void unstableCycleNearbyIsNotTheTrajectorys() {
    assertThat(shoot(-0.01, 1.01)).isEmpty();
  }

  @Test
  void familyOfOrbitsIsNotIsolated() {
    assertThat(refusal(() -> shoot(0, 1)).reason()).isEqualTo(Reason.NOT_ISOLATED);
  }
}
