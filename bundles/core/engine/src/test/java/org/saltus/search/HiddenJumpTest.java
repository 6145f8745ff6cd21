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

/** Jumps and bumps that are written without a switch. */
class HiddenJumpTest {
  private static LimitCycle relay(String sign) {
    return FINDER.find(
        ode("x'=y", "y'=-x-0.4*y+" + sign.replace("u", "(y-0.3*x)"), "init x=1,y=1"), DEFAULTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "u/sqrt(u^2)@sign(u)",
        "sqrt(4*u^2)/(2*u)@sign(u)",
        "abs(u)/u@sign(u)",
        "(2+cos(x))*u/abs(3*u)@(2+cos(x))*sign(u)/3",
        "atan(1/u)@sign(u)*pi/2-atan(u)"
      })
  void jumpWithoutASwitchIsTheJumpWithOne(String hidden, String plain) {
    LimitCycle expected = relay(plain);
    LimitCycle cycle = relay(hidden);
    assertThat(cycle.period()).isCloseTo(expected.period(), within(1e-9));
    assertThat(cycle.multipliers().get(1).re())
        .isCloseTo(expected.multipliers().get(1).re(), within(1e-8));
  }

  @Test
  void sawtoothOfTheTimeLeavesTheMultiplierOfTheFilter() {
    LimitCycle cycle = FINDER.find(ode("x'=atan(tan(pi*t))-x"), DEFAULTS);
    assertThat(cycle.period()).isCloseTo(1, within(1e-12));
    assertThat(cycle.multipliers().get(1).re()).isCloseTo(Math.exp(-1), within(1e-9));
  }

  @Test
  void jumpThatGetsNoSurfaceIsRefusedByName() {
    assertThat(refusal(() -> period(ode("x'=tanh(1/(x+3*sin(t)))-x"))).getMessage())
        .contains("x jumps at");
  }

  @Test
  void angleInWhichTheEquationsAreNotPeriodicGetsAWarning() {
    LimitCycle cycle =
        FINDER.find(json("{'equations': {'a': '1 + a'}, 'periodic': {'a': '1'}}"), DEFAULTS);
    assertThat(cycle.period()).isCloseTo(Math.log(2), within(1e-10));
    assertThat(cycle.warnings())
        .anyMatch(warning -> warning.contains("not periodic in the angle a"));
  }

  /** The period is by quadrature. */
  @Test
  void narrowBumpOnAnAngleIsMet() {
    assertThat(
            period(
                json(
                    "{'equations': {'a': '1 - 0.5 * exp(300 * (cos(a - 2.5) - 1))'}, 'periodic':"
                        + " {'a': '2 * pi'}}")))
        .isCloseTo(6.399885909499405, within(1e-9));
  }
}
