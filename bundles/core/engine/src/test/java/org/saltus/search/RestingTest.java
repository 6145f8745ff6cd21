package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.search.Solved.solved;
import static org.saltus.testing.RestingModels.clamp;
import static org.saltus.testing.RestingModels.neuron;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.saltus.Reason;
import org.saltus.cycle.LimitCycle;

/**
 * Clamps, countdowns, diodes and flags, which hold the state on a surface; and events at one
 * instant.
 */
class RestingTest {

  @Test
  void clampHasThePeriodThatSciPyFinds() {
    assertThat(period(clamp())).isCloseTo(6.4306183921, within(1e-9));
  }

  @Test
  void oneSidedResponseNamesItsVariablePhasesAndSide() {
    LimitCycle cycle = solved(model("refractory-lif")).cycle();
    assertThat(cycle.warnings()).isEmpty();
    assertThat(cycle.kickWarnings(0)).isEmpty();
    assertThat(cycle.kickWarnings(1))
        .singleElement()
        .asString()
        .contains("to r is one-sided", "0.214 to 1", "lower");
  }

  @Test
  void timerThatStopsWhereNothingDependsOnItIsTwoSided() {
    assertThat(
            solved(neuron("v'=(i-v)*(s>=tref)", "s'=(s<2*tref)", "global 1 v-1 {v=0;s=0}"))
                .cycle()
                .isOneSided(1))
        .isFalse();
  }

  @Test
  void surfaceThatBothSidesRestOnBelongsToTheSideOfItsInequality() {
    // The reset puts w on 0 from above, and w > 0 is false there, so the first ramp has the slope
    // 1.
    assertThat(period(ode("x'=if(w>0)then(2)else(1)", "w'=heav(x-0.5)", "global 1 x-1 {x=0;w=0}")))
        .isCloseTo(0.75, within(1e-12));
  }

  @Test
  void resetsAtOneInstantThatCommuteAreNoCorner() {
    Solved response =
        solved(
            ode(
                "a'=1+0.1*sin(2*pi*(b-a))",
                "b'=1+0.1*sin(2*pi*(a-b))",
                "global 1 a-1 {a=0}",
                "global 1 b-1 {b=0}",
                "init b=0.1"));
    near(response.at(0.5), new double[] {0.5, 0.5}, 1e-9);
    assertThat(response.cycle().multipliers().get(1).re())
        .isCloseTo(Math.exp(-0.4 * Math.PI), within(1e-9));
  }

  @Test
  void resetsAtOneInstantThatChangeEachOthersRateAreACorner() {
    assertThat(
            refusal(
                    () ->
                        period(
                            ode(
                                "a'=2-a+0.3*(b-a)",
                                "b'=2-b+0.1*(a-b)",
                                "global 1 a-1 {a=0}",
                                "global 1 b-1 {b=0}")))
                .reason())
        .isEqualTo(Reason.CORNER);
  }
}
