package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.search.Solved.solved;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.cycle.Crossing;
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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "if(v == b and abs(x) < fs, 0, slip)",
        "if(v != b or x^2 > fs^2, slip, 0)",
        "if(v > b, slip, if(v < b, slip, if(abs(x) < fs, 0, -x)))",
        "if(v == b, -sign(x) * max(0, abs(x) - fs), slip)"
      })
  void staticFrictionHoldsBeyondTheKinetic(String acceleration) {
    Solved response = solved(friction(acceleration));
    // By SciPy, with the stick and the slip integrated apart.
    assertThat(response.cycle().period()).isCloseTo(9.1140937295, within(1e-9));
    Crossing release =
        response.cycle().crossings().stream()
            .filter(each -> each.kind() == Crossing.Kind.LIFT_OFF)
            .findFirst()
            .orElseThrow();
    double period = response.cycle().period();
    // While it sticks, a push along the belt is time gained, and one on the speed is forgotten.
    near(response.at(release.time() / period - 0.05), new double[] {1 / (0.2 * period), 0}, 1e-9);
  }

  @Test
  void stepsThatAreBothOffAtZeroHoldNothing() {
    assertThat(period(ode("x'=(x>0)*2+(x<0)*1", "global 1 x-1 {x=-1}", "init x=-1")))
        .isCloseTo(1.5, within(1e-14));
  }
}
