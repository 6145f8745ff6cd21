package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.Reason;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;

/** Spikes too steep for time to resolve, and variables too slow to wait for. */
class TimeScalesTest {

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
