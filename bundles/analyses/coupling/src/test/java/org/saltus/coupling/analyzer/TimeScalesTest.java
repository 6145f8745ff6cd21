package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.iprc.PhaseResponse;

/** Spikes too steep for time to resolve, and variables too slow to wait for. */
class TimeScalesTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.02, 0.003, 0.0005})
  void exponentialSpikeHasItsClosedFormEvenWhereTheFieldOverflows(double d) {
    PhaseResponse response =
        response(ode("par d=" + d, "v'=1+exp(v/d)", "init v=-1", "global 1 v-1 {v=-1}"));

    assertThat(response.cycle().period()).isCloseTo(1, within(1e-10));
    double v = response.cycle().stateAt(1 - d).variables()[0];
    assertThat(response.at(1 - d)[0]).isCloseTo(1 / (1 + Math.exp(v / d)), within(1e-7));
    // The time lost before v = 0 is gained after it, whatever d is.
    assertThat(COUPLINGS.sensitivity(response).derivatives().get("d")).isCloseTo(0, within(1e-6));
  }
}
