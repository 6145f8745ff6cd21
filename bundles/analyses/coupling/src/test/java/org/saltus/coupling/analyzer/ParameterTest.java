package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.coupling.Sensitivity;
import org.saltus.model.Model;

/** Derivatives by parameters that sit just where something coincides. */
class ParameterTest {
  private static Sensitivity sensitivity(Model model) {
    return COUPLINGS.sensitivity(response(model));
  }

  @Test
  void relayWithoutHysteresisHasADerivativeByIt() {
    Sensitivity relay =
        sensitivity(
            ode(
                "par h=0,u=1",
                "x'=y-x",
                "y'=z-y",
                "z'=u-z",
                "global 1 x-h {u=-1}",
                "global -1 x+h {u=1}",
                "init x=-0.1"));
    // From matrix exponentials.
    assertThat(relay.derivatives().get("h")).isCloseTo(17.205183, within(1e-6));
    assertThat(relay.warnings()).isEmpty();
  }

  @Test
  void stepsOnOneSurfaceEachMoveAlone() {
    Sensitivity added =
        sensitivity(ode("par a=0.3,b=0.3", "x'=1/(1+heav(x-a)+3*heav(x-b))", "global 1 x-1 {x=0}"));
    assertThat(added.derivatives().get("a")).isCloseTo(-1, within(1e-8));
    assertThat(added.derivatives().get("b")).isCloseTo(-3, within(1e-8));
    assertThat(added.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "par a=0§x'=1/(1+abs(a)*x)§global 1 x-1 {x=0}@0.5@rises",
        "par a=0§x'=1/(1+max(-a,0))§global 1 x-1 {x=0}@-1@falls",
        "par a=0.5§x'=1§global 1 x-max(a,0.5) {x=0}@1@rises",
        "par a=0§x'=1§global 1 x-1 {x=abs(a)}@-1@rises",
        "par a=0§x'=if(x>0)then(1)else(0.25)§global 1 x-1 {x=a}@-1@rises",
        "par a=0.3§x'=1/(1+heav(x-a)*heav(x-0.3))§global 1 x-1 {x=0}@-1@rises"
      })
  void kinkGivesOneSideAndSaysWhich(String lines, double slope, String side) {
    Sensitivity kinked = sensitivity(ode(lines.split("§")));
    assertThat(kinked.derivatives().get("a")).isCloseTo(slope, within(1e-8));
    assertThat(kinked.warnings()).singleElement().asString().contains("one-sided", "as a " + side);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2+sign(a)", "1+abs(a*(x-0.5))"})
  void parameterWithNoDerivativeIsOmitted(String speed) {
    assertThat(sensitivity(ode("par a=0", "x'=" + speed, "global 1 x-1 {x=0}")).omitted())
        .containsKey("a");
  }

  @Test
  void smoothMinimumInAParameterIsNoKink() {
    Sensitivity smooth =
        sensitivity(ode("par a=0,b=1.1", "x'=1+a^2+(b-1.1)^2", "global 1 x-1 {x=0}"));
    assertThat(smooth.derivatives()).containsOnlyKeys("a", "b");
    assertThat(smooth.warnings()).isEmpty();
  }
}
