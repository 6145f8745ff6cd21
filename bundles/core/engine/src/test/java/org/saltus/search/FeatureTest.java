package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.search.Solved.solved;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.cycle.Oscillator;

/** Narrow but smooth features, which a step must not pass over. */
class FeatureTest {
  private static double integral(DoubleUnaryOperator function, double from, double to) {
    int parts = 200_000;
    double width = (to - from) / parts;
    return width
        * IntStream.range(0, parts)
            .mapToDouble(k -> function.applyAsDouble(from + (k + 0.5) * width))
            .sum();
  }

  static Stream<Arguments> bumps() {
    return Stream.of(
        bump("exp(-(s/0.003)^2)", s -> Math.exp(-Math.pow(s / 0.003, 2))),
        bump("1/cosh(s/0.001)^2", s -> Math.pow(Math.cosh(s / 0.001), -2)),
        bump(
            "(tanh(2000*s+2)-tanh(2000*s-2))/2",
            s -> (Math.tanh(2000 * s + 2) - Math.tanh(2000 * s - 2)) / 2),
        bump(
            "(erf(500*s+2)-erf(500*s-2))/2",
            s ->
                (org.hipparchus.special.Erf.erf(500 * s + 2)
                        - org.hipparchus.special.Erf.erf(500 * s - 2))
                    / 2),
        bump("cos(s/2)^100000", s -> Math.pow(Math.cos(s / 2), 100_000)),
        bump("exp(50000*(cos(s)-1))", s -> Math.exp(50_000 * (Math.cos(s) - 1))),
        bump("1/(1+(s/0.002)^8)", s -> 1 / (1 + Math.pow(s / 0.002, 8))));
  }

  private static Arguments bump(String text, DoubleUnaryOperator shape) {
    return Arguments.of(text, shape);
  }

  @ParameterizedTest
  @MethodSource("bumps")
  void bumpSlowsTheRotationAndShowsInTheResponse(String text, DoubleUnaryOperator shape) {
    DoubleUnaryOperator slowness = s -> 1 / (1 - 0.9 * shape.applyAsDouble(s));
    double delay = integral(s -> slowness.applyAsDouble(s) - 1, -0.2, 0.2);
    for (String integrator : List.of("explicit", "stiff")) {
      Solved response =
          solved(
              ode("s=th-2", "th'=1-0.9*" + text, "@ fold=th"), DEFAULTS.withIntegrator(integrator));
      double period = 2 * Math.PI + delay;
      assertThat(response.cycle().period()).isCloseTo(period, within(1e-9));
      assertThat(response.at((2 + delay / 2) / period)[0])
          .isCloseTo(slowness.applyAsDouble(0) / period, within(1e-6));
    }
  }

  @Test
  void bumpInASwitchingFunctionIsCrossed() {
    assertThat(period(ode("th'=1-0.5*heav(exp(-((th-2)/0.001)^2)-exp(-1))", "@ fold=th")))
        .isCloseTo(2 * Math.PI + 0.002, within(1e-12));
  }

  /** Each rate is the far tail of a sigmoid, which a plain sum would round to 0. */
  @ParameterizedTest
  @CsvSource({
    "1+tanh(x-25),3.857499695927836e-22",
    "0.5-0.5*tanh(25-x),1.928749847963918e-22",
    "1-1/(1+exp(x-50)),1.928749847963918e-22",
    "erf(x-7)+1,4.183825607779414e-23"
  })
  void tailOfASigmoidKeepsItsDigits(String rate, double expected) {
    Oscillator gate = SIMULATOR.prepareWhole(ode("x'=" + rate), DEFAULTS);
    assertThat(gate.advance(gate.start(), 1).variables()[0])
        .isCloseTo(expected, withinPercentage(1e-9));
  }
}
