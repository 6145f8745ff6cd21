package org.saltus.flow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.ode;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.saltus.cycle.Trajectory;

class OutlineTest {
  @Test
  void longOutlineIsExactAtItsSamplesAndHasChordsBetween() {
    // On the unit circle x = cos t.
    Trajectory outline =
        SIMULATOR
            .prepare(ode("x'=x*(1-x^2-y^2)-y", "y'=y*(1-x^2-y^2)+x", "init x=1"), DEFAULTS)
            .outline(20_000, 37);
    for (int k = 0; k <= 37; k++) {
      double time = 20_000.0 * k / 37;
      assertThat(outline.stateAt(time).variables()[0]).isCloseTo(Math.cos(time), within(1e-6));
    }
    assertThat(outline.warnings()).singleElement().asString().contains("straight lines");
    double[] between = new double[100];
    Arrays.setAll(
        between, k -> Math.abs(outline.stateAt(19_800 + k).variables()[0] - Math.cos(19_800 + k)));
    assertThat(Arrays.stream(between).max().orElseThrow()).isBetween(1e-4, 0.5);
  }
}
