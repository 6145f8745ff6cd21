package org.saltus.integrator.explicit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.integration.Integrator;
import org.saltus.testing.Cliff;
import org.saltus.testing.Rotation;

class DormandPrinceTest {
  private final Integrator integrator = new DormandPrince();

  @Test
  void endOfAStepHasOrderEight() {
    assertThat(Rotation.localOrder(integrator, 0.5, 1)).isCloseTo(9, within(0.3));
  }

  @Test
  void denseOutputHasOrderSeven() {
    assertThat(Rotation.localOrder(integrator, 0.5, 0.4)).isCloseTo(8, within(0.3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-9, 1e-12})
  void errorWithinTheStepsFollowsTheTolerance(double tolerance) {
    assertThat(new Rotation(10, 1, tolerance).largestError(integrator)).isLessThan(10 * tolerance);
  }

  @Test
  void lastStepThatCannotBeShortenedIsNotTriedForEver() {
    assertThat(Cliff.ends(integrator)).allMatch(end -> Math.abs(end - 1) < 1e-8);
  }
}
