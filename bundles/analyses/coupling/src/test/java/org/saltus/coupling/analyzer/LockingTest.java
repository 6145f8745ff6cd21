package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.coupling.LockedState;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;

/** Locked states that are many, flat, or close together. */
class LockingTest {
  private static final Model ROTOR = ode("th'=1", "@ fold=th");

  private static List<LockedState> states(Model model, String drive) {
    List<LockedState> states =
        COUPLINGS
            .interaction(
                response(model), COUPLINGS.drive(model, FormulaCompiler.Scope.PAIR, List.of(drive)))
            .lockedStates(1, 0);
    for (int k = 0; k < states.size(); k++) {
      assertThat(states.get(k).isStable())
          .isNotEqualTo(states.get((k + 1) % states.size()).isStable());
      assertThat(states.get(k).rateAbove() * (states.get(k).isStable() ? 1 : -1))
          .isGreaterThanOrEqualTo(-0.0);
    }
    return states;
  }

  @Test
  void fastSynapseSplitsSynchronyIntoTwoStatesBesideIt() {
    List<LockedState> states =
        states(ode("v'=1.3-v", "s'=u-15*s", "u'=-15*u", "global 1 v-1 {v=0;u=u+225}"), "v:other.s");
    assertThat(states).hasSize(4);
    assertThat(states.get(0).isStable()).isFalse();
    assertThat(states.get(1).phase()).isCloseTo(0.00446669, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 50})
  void highHarmonicHasAllItsStates(int harmonic) {
    assertThat(states(ROTOR, "th:sin(" + harmonic + "*(other.th-th))"))
        .hasSize(2 * harmonic)
        .allMatch(state -> Math.abs(Math.abs(state.rateAbove()) / (2 * harmonic) - 1) < 1e-4);
  }

  @ParameterizedTest
  @CsvSource({"0,2e-3", "1,3e-4"})
  void statesAThousandthApartAreToldApart(double centre, double gap) {
    String cosine = "cos(other.th-th)";
    List<LockedState> states =
        states(
            ROTOR,
            "th:sin(other.th-th)*("
                + cosine
                + "-cos("
                + (centre + gap)
                + "))"
                + (centre == 0 ? "" : "*(" + cosine + "-cos(" + centre + "))"));
    assertThat(states)
        .hasSize(centre == 0 ? 4 : 6)
        .anyMatch(state -> Math.abs(2 * Math.PI * state.phase() - centre - gap) < gap / 100);
  }

  @Test
  void flatStateHasNoRateOfTheWrongSign() {
    assertThat(states(ROTOR, "th:sin(other.th-th)^3")).hasSize(2);
  }
}
