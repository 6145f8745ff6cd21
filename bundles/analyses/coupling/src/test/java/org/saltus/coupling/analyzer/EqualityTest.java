package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.testing.Workbench.COUPLINGS;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.response;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.saltus.model.Model;

/** Branches that are written for a surface itself. */
class EqualityTest {
  private static Model friction(String acceleration) {
    return json(
        "{'parameters': {'b': 0.2, 'fs': 1, 'fk': 0.5, 'c': 0.05}, 'start': {'v': -0.3},"
            + " 'definitions': {'slip': '-x + c*v - fk*sign(v - b)'}, 'equations': {'x': 'v', 'v':"
            + " '"
            + acceleration
            + "'}}");
  }

  @Test
  void beltSpeedMovesTheSurfaceThatHolds() {
    Model model = friction("if(v == b and abs(x) < fs, 0, slip)");
    DoubleUnaryOperator period = b -> FINDER.find(model, DEFAULTS.withParameter("b", b)).period();
    assertThat(COUPLINGS.sensitivity(response(model)).derivatives().get("b"))
        .isCloseTo(
            (period.applyAsDouble(0.20001) - period.applyAsDouble(0.19999)) / 2e-5,
            withinPercentage(1e-4));
  }
}
