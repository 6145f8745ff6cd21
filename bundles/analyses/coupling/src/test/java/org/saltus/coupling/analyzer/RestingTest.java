package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.RestingModels.clamp;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.refusal;
import static org.saltus.testing.Workbench.response;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.coupling.Drive;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;

/**
 * Clamps, countdowns, diodes and flags, which hold the state on a surface; and events at one
 * instant.
 */
class RestingTest {
  private static final double PERIOD = 0.3 + Math.log(3);

  private static Drive drive(PhaseResponse response, String term) {
    return COUPLINGS.drive(
        response.cycle().oscillator().model(), FormulaCompiler.Scope.PAIR, List.of(term));
  }

  @ParameterizedTest
  @MethodSource("org.saltus.testing.RestingModels#refractoryNeurons")
  void everySpellingOfARefractoryPeriodGivesOneResponseOneInteractionAndOneSensitivity(
      Model model) {
    PhaseResponse response = response(model);
    assertThat(response.cycle().period()).isCloseTo(PERIOD, within(1e-10));
    DoubleUnaryOperator z = time -> Math.exp(Math.max(0, time - 0.3)) / (1.5 * PERIOD);
    assertThat(response.at(0.5)[0]).isCloseTo(z.applyAsDouble(PERIOD / 2), within(1e-9));
    Map<String, Double> derivatives = COUPLINGS.sensitivity(response).derivatives();
    near(
        new double[] {derivatives.get("i"), derivatives.get("tref")},
        new double[] {-4.0 / 3, 1},
        1e-9);

    DoubleUnaryOperator v = time -> 1.5 * (1 - Math.exp(-Math.max(0, time % PERIOD - 0.3)));
    int parts = 100_000;
    double expected =
        IntStream.range(0, parts)
                .mapToDouble(k -> (k + 0.5) * PERIOD / parts)
                .map(
                    time ->
                        z.applyAsDouble(time)
                            * (v.applyAsDouble(time + PERIOD / 4) - v.applyAsDouble(time)))
                .sum()
            / parts;
    assertThat(COUPLINGS.interaction(response, drive(response, "v:other.v-v")).at(0.25))
        .isCloseTo(expected, within(1e-9));
  }

  @Test
  void refractoryPeriodOfZeroHasAOneSidedDerivative() {
    assertThat(
            COUPLINGS
                .sensitivity(response(model("refractory-lif"), DEFAULTS.withParameter("tref", 0)))
                .warnings())
        .singleElement()
        .asString()
        .contains("tref is one-sided");
  }

  @Test
  void driveOnAOneSidedVariableIsRefused() {
    PhaseResponse response = response(clamp());
    assertThat(refusal(() -> COUPLINGS.interaction(response, drive(response, "q:other.q-q"))))
        .hasMessageContaining("one-sided");
  }
}
