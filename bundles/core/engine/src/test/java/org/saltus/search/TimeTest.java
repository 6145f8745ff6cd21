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
  void timeOfTheNextPulseBecomesAVariableToo() {
    assertThat(period(ode("par next=1", "v'=-v", "global 1 t-next {v=v+1;next=next+0.7}")))
        .isCloseTo(0.7, within(1e-12));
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
  void noiseNamesTheParameterThatTurnsItOff() {
    assertThat(
            refusal(
                    () ->
                        period(
                            ode("par tau=1,sigma=0.1", "wiener w", "v'=tau*(2-v+sigma*w)", FIRING)))
                .getMessage())
        .contains("m.ode:2:", "noise", "--set sigma=0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {"v'=2+q-v§q'=-q*(q-0.3)*(q-1)+exp(-(t-100)^2)@3", "v'=2+heav(t-1e12)-v@3"})
  void inputThatComesLateIsWaitedFor(String lines, double current) {
    assertThat(period(ode(lines.replace('§', '\n'), FIRING)))
        .isCloseTo(firing(current), within(1e-9));
  }

  /** The pool keeps all that it is given: √π from the bell, and 0.1 from the tail. */
  @ParameterizedTest
  @CsvSource({"exp(-(t-100)^2), 1.772453850905516", "0.2*exp(-2*t), 0.1"})
  void poolKeepsAllOfAnInputThatDiesAway(String input, double given) {
    assertThat(period(ode("v'=1.5+b-v", "a'=b-a+" + input, "b'=a-b", "init a=1", FIRING)))
        .isCloseTo(firing(1.5 + (1 + given) / 2), within(1e-9));
  }
}
