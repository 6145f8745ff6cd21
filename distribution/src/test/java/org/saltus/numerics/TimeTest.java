package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.Workbench.COUPLINGS;
import static org.saltus.Workbench.DEFAULTS;
import static org.saltus.Workbench.FINDER;
import static org.saltus.Workbench.PHASES;
import static org.saltus.Workbench.SIMULATOR;
import static org.saltus.Workbench.near;
import static org.saltus.Workbench.ode;
import static org.saltus.Workbench.period;
import static org.saltus.Workbench.refusal;
import static org.saltus.Workbench.response;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Trajectory;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;

/** Models that use t. */
class TimeTest {
  private static final String FIRING = "global 1 v-1 {v=0}";

  private static double firing(double current) {
    return Math.log(current / (current - 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "v'=2-v+heav(t-5)*heav(6-t)@2",
        "v'=2-v+heav(t-5)-heav(t-6)@2",
        "v'=if(t<5)then(2)else(3)-v@3",
        "v'=2-v+min(t/6,1)*2@4",
        "par i=2§v'=i-v§global 1 t-6 {i=5}@5",
        "i'=heav(6-t)§v'=i-v@6",
        "v'=2-v+sin(t)*heav(6-t)@2"
      })
  void protocolIsRunAndWhatIsLeftIsAnalysed(String lines, double current) {
    LimitCycle cycle = FINDER.find(ode(lines.replace('§', '\n'), FIRING), DEFAULTS);
    assertThat(cycle.period()).isCloseTo(firing(current), within(1e-12));
    assertThat(cycle.warnings()).anyMatch(warning -> warning.matches(".*from t = [56] on.*"));
  }

  @Test
  void pulseChoosesBetweenTwoCycles() {
    Model rings =
        ode(
            "par push=1",
            "r=sqrt(x^2+y^2)",
            "g=-(r-1)*(r-2)*(r-3)+push*heav(3-t)",
            "x'=g*x-r*y",
            "y'=g*y+r*x",
            "init x=1");
    assertThat(period(rings)).isCloseTo(2 * Math.PI / 3, within(1e-9));
    assertThat(FINDER.find(rings, DEFAULTS.withParameter("push", 0)).period())
        .isCloseTo(2 * Math.PI, within(1e-9));
  }

  @Test
  void driftIsRefusedUntilItIsFrozen() {
    Model drifting = ode("par rate=0.1", "v'=2+rate*t-v", FIRING);
    SaltusException refusal = refusal(() -> period(drifting));
    assertThat(refusal.reason()).isEqualTo(Reason.UNSUPPORTED);
    assertThat(refusal.getMessage()).contains("m.ode:2:", "--freeze", "--set rate=0");
    PhaseResponse frozen = response(drifting, DEFAULTS.withFreeze(10));
    assertThat(frozen.cycle().period()).isCloseTo(firing(3), within(1e-13));
    assertThat(COUPLINGS.sensitivity(frozen).derivatives().get("rate"))
        .isCloseTo(-10.0 / 6, within(1e-10));
  }

  @Test
  void timeOfTheNextPulseBecomesAVariableToo() {
    assertThat(period(ode("par next=1", "v'=-v", "global 1 t-next {v=v+1;next=next+0.7}")))
        .isCloseTo(0.7, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "sin(2*t)@3.141592653589793",
        "cos(2*t)+sin(3*t+1)@6.283185307179586",
        "heav(0.3-mod(t,2))@2",
        "t-1.5*flr(t/1.5)@1.5",
        "heav(t-7)*sin(pi*t)@2",
        "heav(sin(pi*t))@2"
      })
  void forcedFilterLocksWithTheForcingsPeriod(String forcing, double period) {
    Model filter = ode("x'=-x+" + forcing);
    LimitCycle cycle = FINDER.find(filter, DEFAULTS);
    assertThat(cycle.period()).isCloseTo(period, within(1e-12));
    assertThat(cycle.multipliers().get(1).re()).isCloseTo(Math.exp(-period), within(1e-9));
    double late = Math.ceil(40 / period) * period;
    near(
        cycle.stateAt(0).variables(),
        new double[] {
          SIMULATOR.prepareWhole(filter, DEFAULTS).simulate(late).stateAt(late).variables()[0], 0
        },
        1e-8);
    assertThat(refusal(() -> PHASES.response(cycle)).getMessage()).contains("--freeze", "entrain");
  }

  @Test
  void periodThatSaltusCannotTellIsCheckedWhenGiven() {
    Model hidden = ode("x'=-x+sin(sqrt(t^2))");
    assertThat(FINDER.find(hidden, DEFAULTS.withForcing("2*pi")).stateAt(0).variables()[0])
        .isCloseTo(-0.5, within(1e-9));
    assertThat(refusal(() -> FINDER.find(hidden, DEFAULTS.withForcing("6.283"))).getMessage())
        .contains("do not repeat");
    assertThat(refusal(() -> period(ode("x'=-x+sin(t)+sin(sqrt(2)*t)"))).reason())
        .isEqualTo(Reason.UNSUPPORTED);
  }

  @Test
  void simulationKeepsCountersAndTakesAnyUseOfTime() {
    Trajectory counted =
        SIMULATOR
            .prepareWhole(ode("x'=2*t", "n'=0", "global 1 sin(x) {n=n+1}", "init x=1"), DEFAULTS)
            .simulate(5);
    near(counted.stateAt(5).variables(), new double[] {26, 4, 5}, 1e-12);
    assertThat(counted.crossings()).hasSize(4);
    assertThat(SIMULATOR.prepareWhole(ode("aux y=t^2"), DEFAULTS).simulate(1).duration())
        .isEqualTo(1);
  }

  @Test
  void simulationEndsAtAZenoPoint() {
    Trajectory ball =
        SIMULATOR
            .prepareWhole(ode("y'=v", "v'=-2", "global -1 y {v=-v/2}", "init y=1"), DEFAULTS)
            .simulate(10);
    assertThat(ball.duration()).isCloseTo(3, within(1e-4));
    assertThat(ball.warnings()).singleElement().asString().contains("pile up");
  }

  @Test
  void noiseNamesTheParameterThatTurnsItOff() {
    assertThat(
            refusal(
                    () ->
                        period(
                            ode("par tau=1,sigma=0.1", "wiener w", "v'=tau*(2-v+sigma*w)", FIRING)))
                .getMessage())
        .contains("m.ode:2:", "noise", "--set sigma=0");
  }
}
