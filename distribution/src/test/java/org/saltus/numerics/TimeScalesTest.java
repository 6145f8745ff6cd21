package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.Workbench.COUPLINGS;
import static org.saltus.Workbench.DEFAULTS;
import static org.saltus.Workbench.FINDER;
import static org.saltus.Workbench.ode;
import static org.saltus.Workbench.period;
import static org.saltus.Workbench.refusal;
import static org.saltus.Workbench.response;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Reason;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.Perturbation;
import org.saltus.model.Model;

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

  @Test
  void blowUpWithNoResetStillEscapes() {
    assertThat(refusal(() -> period(ode("v'=exp(v)"))).reason()).isEqualTo(Reason.UNBOUNDED);
  }

  private static Model storing(String rate, double start) {
    return ode(
        "x'=x*(1-x^2-y^2)-c*y",
        "y'=y*(1-x^2-y^2)+c*x",
        "c'=1e-7*(" + rate + ")",
        "init x=1,c=" + start);
  }

  @Test
  void slowStoreSettlesWithoutTheWaitAndWithAWarning() {
    LimitCycle cycle = FINDER.find(storing("2*x^2-c", 1.2), DEFAULTS);
    assertThat(cycle.period()).isCloseTo(2 * Math.PI, within(1e-6));
    assertThat(cycle.warnings()).singleElement().asString().contains("period near 5.236");
  }

  @ParameterizedTest
  @CsvSource({"1.9,1", "2.1,3", "6,3"})
  void slowStoreComesToTheCycleOfItsOwnBasin(double start, double end) {
    assertThat(period(storing("(1-c)*(2-c)*(3-c)", start)))
        .isCloseTo(2 * Math.PI / end, within(1e-6));
  }

  @Test
  void chainOfUndeclaredPhasesEscapesAndDoesNotSettle() {
    Model chain =
        ode(
            "x1'=1+sin(x2-x1+0.1)",
            "x[2..5]'=1+sin(x[j-1]-x[j]+0.1)+sin(x[j+1]-x[j]+0.1)",
            "x6'=1+sin(x2-x3+0.1)");
    assertThat(refusal(() -> FINDER.find(chain, DEFAULTS.withStart("x1", 0))).reason())
        .isEqualTo(Reason.UNBOUNDED);
  }
}
