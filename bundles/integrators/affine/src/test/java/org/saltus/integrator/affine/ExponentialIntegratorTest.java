package org.saltus.integrator.affine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.integration.Step;
import org.saltus.testing.Rotation;

class ExponentialIntegratorTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1, 100})
  void isExactToRoundingEverywhereWhateverTheToleranceAndFirstStep(double first) {
    assertThat(new Rotation(10, first, 1e-6).largestError(new ExponentialIntegrator()))
        .isLessThan(1e-14);
  }

  @Test
  void lastStepEndsExactlyAtTheEnd() {
    List<Step> steps = new Rotation(10, 1, 1e-6).steps(new ExponentialIntegrator());
    assertThat(steps.get(steps.size() - 1).end()).isEqualTo(10);
  }
}
