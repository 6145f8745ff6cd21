package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.saltus.Settings;
import org.saltus.model.Model;

/** Models that conserve weighted sums of their variables. */
class TotalsTest {
  /** A ramp whose speed is the open share of a gate at rest, total_c a / (a + b). */
  private static final Model GATED =
      ode("par a=1,b=3", "x'=o", "o'=a*c-b*o", "c'=b*o-a*c", "global 1 x-1 {x=0}", "init c=2");

  @Test
  void totalComesFromTheStartUnlessItIsSet() {
    assertThat(FINDER.find(GATED, DEFAULTS.withStart("o", 2)).period()).isCloseTo(1, within(1e-12));
    assertThat(FINDER.find(GATED, DEFAULTS.withStart("c", 8)).period())
        .isCloseTo(0.5, within(1e-12));
    Settings scarce = DEFAULTS.withStart("o", 2).withParameter("Total_C", 1);
    assertThat(FINDER.find(GATED, scarce).period()).isCloseTo(4, within(1e-12));
    near(SIMULATOR.prepareWhole(GATED, scarce).start().variables(), new double[] {0, 0.5, 0.5}, 0);
    assertThat(refusal(() -> FINDER.find(GATED, DEFAULTS.withParameter("total_o", 1))).getMessage())
        .contains("total_c");
  }
}
