package org.saltus.flow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Variables that get very small, or that move little beside their size. */
class ScaleTest {

  @ParameterizedTest
  @ValueSource(strings = {"if(s<1)then(-300)else(300)", "300*tanh(50*(s-1))"})
  void decayIsUndoneByEqualGrowth(String rate) {
    assertThat(
            SIMULATOR
                .prepare(ode("s'=1", "x'=x*(" + rate + ")", "w'=x-w", "init x=1"), DEFAULTS)
                .simulate(2)
                .stateAt(2)
                .variables()[1])
        .isCloseTo(1, within(1e-7));
  }

  @Test
  void variableThatComesBackFromBeyondUnderflowIsRefused() {
    assertThat(
            refusal(
                    () ->
                        SIMULATOR
                            .prepare(
                                ode("s'=1", "x'=x*900*tanh(50*(s-1))", "w'=x-w", "init x=1"),
                                DEFAULTS)
                            .simulate(2))
                .getMessage())
        .contains("x falls below", "logarithm");
  }
}
