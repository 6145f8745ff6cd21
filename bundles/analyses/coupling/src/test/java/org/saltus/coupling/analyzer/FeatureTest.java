package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.saltus.coupling.Entrainment;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;

/** Narrow but smooth features, which a step must not pass over. */
class FeatureTest {

  @Test
  void narrowSmoothForcingHasItsWholeArea() {
    Model rotor = ode("th'=1", "@ fold=th");
    Entrainment tongue =
        COUPLINGS.entrainment(
            response(rotor),
            COUPLINGS.drive(
                rotor, FormulaCompiler.Scope.FORCED, List.of("th:exp(-((phase-0.3037)/1e-5)^2)")),
            1,
            1,
            1);
    assertThat(tongue.gain(0.2))
        .isCloseTo(1e-5 * Math.sqrt(Math.PI) / (2 * Math.PI), withinPercentage(1e-6));
  }
}
