package org.saltus.amplitude.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.ode;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.service.DocumentToolkit;
import org.saltus.report.View;
import org.saltus.testing.Wiring;

/** The pictures of a forced cycle, which leave out its last variable t. */
class ForcedPicturesTest {
  private static final LimitCycle SPRING =
      FINDER.find(ode("x'=v", "v'=-2*x-3*v+10*cos(t)"), DEFAULTS);

  @Test
  void cycleIsALoopInItsOwnVariables() {
    List<Plot> plots = new CycleDocument(SPRING, View.defaults()).figure().orElseThrow().plots();
    assertThat(plots).extracting(plot -> plot.y().label()).containsExactly("v", "x", "v");
    assertThat(plots.get(0).x().label()).isEqualTo("x");
  }

  @Test
  void amplitudeHasNoIprcAndNoResponseToTime() {
    List<FloquetMode> modes = Wiring.all(AmplitudeAnalyzer.class).get(0).modes(SPRING, 1);
    List<Plot> plots =
        new AmplitudeDocument(modes, List.of(), 1, View.defaults()).figure().orElseThrow().plots();
    assertThat(plots)
        .extracting(plot -> plot.y().label())
        .containsExactly("v", "amplitude response I");
    assertThat(plots.get(1).series())
        .extracting(Series::name)
        .contains("x", "v")
        .doesNotContain("t");
  }

  @Test
  void singleVariableIsDrawnAgainstThePhaseOfTheForcing() {
    LimitCycle cycle = FINDER.find(ode("x'=-x+2*cos(t)"), DEFAULTS);
    Plot plot = new DocumentToolkit().portrait(cycle, View.defaults());
    assertThat(plot.x().label()).isEqualTo("phase of the forcing (cycles)");
    Series loop =
        plot.series().stream()
            .filter(each -> each.name().equals("limit cycle"))
            .findAny()
            .orElseThrow();
    assertThat(Arrays.stream(loop.x()).filter(Double::isFinite).max().orElseThrow())
        .isCloseTo(1, within(1e-9));
    for (int k = 0; k < loop.x().length && Double.isFinite(loop.x()[k]); k++) {
      // The cycle is x = cos t + sin t.
      double t = 2 * Math.PI * loop.x()[k];
      assertThat(loop.y()[k]).isCloseTo(Math.cos(t) + Math.sin(t), within(1e-8));
    }
  }
}
