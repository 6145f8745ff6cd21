package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;

/** The period of a forcing, and inputs that end or settle. */
class ForcingTest {
  private static Model ring(String rate, String... more) {
    return ode(
        "x'=x*(1-x^2-y^2)-(" + rate + ")*y",
        "y'=y*(1-x^2-y^2)+(" + rate + ")*x",
        "init x=1",
        String.join("\n", more));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "sin(t)^2@1",
        "abs(sin(t))@1",
        "sin(t)*cos(t)@1",
        "cos(t)^4+sin(t)^4@0.5",
        "sin(t)^3@2",
        "sin(t)^2+1e-6*sin(t)@2"
      })
  void forcingHasItsLeastPeriod(String forcing, double halfTurns) {
    LimitCycle cycle = FINDER.find(ode("x'=" + forcing + "-x"), DEFAULTS);
    assertThat(cycle.period()).isCloseTo(halfTurns * Math.PI, within(1e-12));
    assertThat(cycle.multipliers().get(1).re()).isCloseTo(Math.exp(-cycle.period()), within(1e-9));
  }

  @Test
  void dosesByACounterArePeriodic() {
    LimitCycle cycle =
        FINDER.find(
            json(
                "{'equations': {'x': '-0.1 * x'}, 'discrete': {'n': 1}, 'resets': [{'rising': 't -"
                    + " 24 * n', 'set': {'x': 'x + 1', 'n': 'n + 1'}}]}"),
            DEFAULTS);
    assertThat(cycle.period()).isCloseTo(24, within(1e-10));
    assertThat(cycle.stateAt(0).variables()[0]).isCloseTo(1 / (1 - Math.exp(-2.4)), within(1e-9));
  }

  @Test
  void lampThatASineTogglesTakesTwoOfItsPeriods() {
    LimitCycle cycle =
        FINDER.find(
            json(
                "{'discrete': {'l': 1}, 'equations': {'x': '0.1 * (l * (1 - x) - x)'}, 'resets':"
                    + " [{'rising': 'sin(2*pi*t/12)', 'set': {'l': '1 - l'}}]}"),
            DEFAULTS);
    assertThat(cycle.period()).isCloseTo(24, within(1e-10));
    assertThat(cycle.multipliers().get(1).re()).isCloseTo(Math.exp(-3.6), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "2-exp(-0.1*t)@#",
        "2/(1+exp(50-t))@#",
        "2*tanh(s)@s'=1",
        "2+heav(t-1e7)*heav(1e7+1-t)@#",
        "2+heav(t-1e7)*heav(1e7+1-t)@area'=x^2"
      })
  void inputThatSettlesLeavesItsLimit(String rate, String more) {
    assertThat(period(ring(rate, more))).isCloseTo(Math.PI, within(1e-9));
  }

  /** The dose adds log(2) in all, and a then rises from 0 to 1 towards total / 1.1. */
  @Test
  void inputThatFillsATotalIsRunToItsEnd() {
    Model pool =
        ode("a'=b-0.1*a", "b'=0.1*a-b+1-tanh(t)", "init b=1.5", "global 1 a-1 {b=b+a;a=0}");
    assertThat(period(pool))
        .isCloseTo(-Math.log(1 - 1.1 / (1.5 + Math.log(2))) / 1.1, within(1e-10));
  }

  @Test
  void counterThatGrowsForEverIsNamed() {
    Model cell =
        json(
            "{'discrete': {'n': 0}, 'equations': {'v': '1.5 - v'}, 'resets': [{'rising': 'v - 1',"
                + " 'set': {'v': '-(mod(n, 3) == 0)', 'n': 'n + 1'}}]}");
    assertThat(refusal(() -> FINDER.find(cell, DEFAULTS.withEffort(0.01))).getMessage())
        .contains("lower n.");
  }

  @Test
  void duringKeepsTheForcingThatHoldsThen() {
    Model cell = ode("x'=if(t<100)then(sin(t))else(sin(3*t))-x");
    assertThat(period(cell)).isCloseTo(2 * Math.PI / 3, within(1e-12));
    assertThat(FINDER.find(cell, DEFAULTS.withDuring(50)).period())
        .isCloseTo(2 * Math.PI, within(1e-12));
  }

  @Test
  void forcingThatAnEventEndsIsGone() {
    assertThat(period(ring("2+l*sin(t)", "par l=1", "global 1 t-30 {l=0}")))
        .isCloseTo(Math.PI, within(1e-9));
  }
}
