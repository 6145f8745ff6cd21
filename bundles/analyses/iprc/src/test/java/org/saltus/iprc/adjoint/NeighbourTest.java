package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.model.Model;

/** Cycles that take their bounds from a neighbour's. */
class NeighbourTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.01, 1e-4})
  void boundsHoldAlongAFineGrid(double from) {
    // The radius is the root of mu, so T = 2 pi / (1 + mu), and the multiplier is exp(-2 mu T).
    Model model =
        ode("par mu=1", "r=x^2+y^2", "x'=x*(mu-r)-y*(1+r)", "y'=y*(mu-r)+x*(1+r)", "init x=0.1");
    LimitCycle cycle = FINDER.find(model, DEFAULTS.withParameter("mu", from));
    for (int k = 1; k <= 60; k++) {
      double mu = from * (1 + 2e-4 * k);
      cycle = FINDER.follow(cycle, DEFAULTS.withParameter("mu", mu)).orElseThrow();
      double period = 2 * Math.PI / (1 + mu);
      assertThat(Math.abs(cycle.period() / period - 1)).isLessThan(cycle.accuracy().period());
      double[] z = PHASES.response(cycle).at(0);
      near(
          z,
          new double[] {1 / Math.sqrt(mu) / (2 * Math.PI), 1 / Math.sqrt(mu) / (2 * Math.PI)},
          cycle.accuracy().z());
      Multiplier second = cycle.multipliers().get(1);
      assertThat(second.re()).isCloseTo(Math.exp(-2 * mu * period), within(second.resolution()));
    }
  }
}
