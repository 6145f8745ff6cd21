package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import org.junit.jupiter.api.Test;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;

/** Models that conserve weighted sums of their variables. */
class TotalsTest {
  /** A ramp whose speed is the open share of a gate at rest, total_c a / (a + b). */
  private static final Model GATED =
      ode("par a=1,b=3", "x'=o", "o'=a*c-b*o", "c'=b*o-a*c", "global 1 x-1 {x=0}", "init c=2");

  @Test
  void kickIsPaidForByTheDependentVariable() {
    PhaseResponse response = response(GATED);
    assertThat(response.cycle().period()).isCloseTo(2, within(1e-12));
    near(response.at(0.3), new double[] {1, 0.25}, 1e-12);
    assertThat(response.cycle().warnings())
        .singleElement()
        .asString()
        .contains("total_c - o", "c pays for");
    assertThat(COUPLINGS.sensitivity(response).derivatives().get("total_c"))
        .isCloseTo(-1, within(1e-10));
  }

  @Test
  void parameterInTheWeightsActsAsEditingTheFileWould() {
    // a settles at 5/(1 + v), so T = (1 + v)/5.
    PhaseResponse response =
        response(ode("par v=4", "x'=a", "a'=b-a", "b'=v*(a-b)", "global 1 x-1 {x=0}", "init b=5"));
    assertThat(response.cycle().period()).isCloseTo(1, within(1e-12));
    assertThat(COUPLINGS.sensitivity(response).derivatives().get("v")).isCloseTo(0.2, within(1e-9));
  }
}
