package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.Perturbation;

/** Spikes too steep for time to resolve, and variables too slow to wait for. */
class TimeScalesTest {

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-3})
  void adaptiveNeuronWithASharpThresholdHasSciPysPeriodInAnyUnits(double unit) {
    PhaseResponse response =
        response(
            ode(
                "par u=" + unit,
                "v'=(-30*(v/u+70.6)+3*exp((v/u+50.4)/0.1)-w+800)/281",
                "w'=(4*(v/u+70.6)-w)/144/u",
                "init v=" + -70 * unit,
                "global 1 v {v=-70.6*u;w=w+80.5}"));
    assertThat(response.cycle().period() / unit).isCloseTo(77.2773418056, within(1e-7));
    assertThat(response.cycle().warnings()).singleElement().asString().contains("rescaled time");
    assertThat(Perturbation.check(response, 4).error()).isLessThan(1e-5);
  }
}
