package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.COMPILER;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;
import static org.saltus.testing.Workbench.response;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;

/** Derivatives by a parameter that acts through the time. */
class ForcedShapeTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "mod(t-1.5,p)<0.5@2",
        "mod(t+12,p)<p/2@24",
        "(t>4)*(mod(t-4,p)<0.5)@2",
        "sign(sin(t+p))@0"
      })
  void edgeThatFallsOnTheTimeZeroLeavesPhaseZeroThere(String input, double value) {
    Model model = ode("par p=" + value, "x'=(" + input + ")-x");
    LimitCycle cycle = FINDER.find(model, DEFAULTS);
    double[] moved =
        FINDER.find(model, DEFAULTS.withParameter("p", value + 1e-7)).stateAt(0.3).variables();
    LimitCycle.Place place = cycle.locate(0.3);
    assertThat(new CycleShape(cycle, "p", COMPILER).state(place.piece(), place.time()))
        .containsExactly(
            Vectors.times(1e7, Vectors.minus(moved, cycle.stateAt(0.3).variables())), within(1e-5));
  }

  @Test
  void amplitudeOfZeroThatHidesASlowerForcingHasNoDerivative() {
    LimitCycle cycle = FINDER.find(ode("par a=0", "x'=cos(t)+a*cos(t/2)-x"), DEFAULTS);
    assertThat(refusal(() -> new CycleShape(cycle, "a", COMPILER)).getMessage())
        .contains("another period");
  }

  /**
   * The latch takes q = 1.5 (1 - exp(-s)), s after the last spike, and T = log((1.5 + q) / (0.5 +
   * q)).
   */
  @ParameterizedTest
  @ValueSource(doubles = {2000, 274653})
  void lateLatchIsDifferencedInStepsThatResolveIt(double time) {
    Model cell =
        json(
            "{'parameters': {'t0': %s}, 'discrete': {'q': 0}, 'equations': {'v': '1.5 + q - v'}, 'resets': [{'rising': 'v - 1', 'set': {'v': '0'}}, {'rising': 't - t0', 'set': {'q': 'v'}}]}"
                .formatted(time));
    double slope = 1.5 * Math.exp(-(time % Math.log(3)));
    double q = 1.5 - slope;
    assertThat(COUPLINGS.sensitivity(response(cell)).derivatives().get("t0"))
        .isCloseTo(-slope / (1.5 + q) / (0.5 + q), within(1e-6));
  }
}
