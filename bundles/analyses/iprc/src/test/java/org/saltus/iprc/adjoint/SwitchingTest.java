package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import org.junit.jupiter.api.Test;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;

/** Kinds of switching, choices of phase zero, and diagnoses. */
class SwitchingTest {

  @Test
  void discreteStateThatSamplesAVariableCountsInTheResponse() {
    PhaseResponse response =
        response(ode("par held=0", "v'=2-v-held", "w'=v-w", "global 1 v-1 {v=0;held=w}"));
    assertThat(response.cycle().oscillator().model().declaration().variables()).contains("held");
    assertThat(PHASES.check(response, 8).error()).isLessThan(1e-6);
  }

  @Test
  void directCheckHoldsOnASlideFarFromTheOrigin() {
    Model model = ode("x'=v-300", "v'=-x-sign(v-300.3055)/(1+3*abs(v-300.3055))", "init v=300");
    assertThat(PHASES.check(response(model), 6).error()).isLessThan(1e-5);
  }
}
