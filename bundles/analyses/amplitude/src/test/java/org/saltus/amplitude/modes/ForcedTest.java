package org.saltus.amplitude.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.testing.Wiring;

/** Cycles that are locked to a forcing, whose time t is their last variable. */
class ForcedTest {
  private static final AmplitudeAnalyzer AMPLITUDES = Wiring.all(AmplitudeAnalyzer.class).get(0);

  private static FloquetMode checked(Model model) {
    List<FloquetMode> modes = AMPLITUDES.modes(FINDER.find(model, DEFAULTS), 1);
    assertThat(AMPLITUDES.check(modes, 8).get(0).error()).isBetween(1e-14, 1e-6);
    return modes.get(0);
  }

  @Test
  void overdampedSpringHasTheModeOfItsMatrix() {
    // The rates are -1 and -2. The slow one has the direction (1, -1) and the response (2, 1).
    FloquetMode mode = checked(ode("x'=v", "v'=-2*x-3*v+10*cos(t)"));
    assertThat(mode.exponent().re()).isCloseTo(-1, within(1e-9));
    for (double phase = 0.05; phase < 1; phase += 0.2) {
      LimitCycle.Place place = mode.cycle().locate(phase);
      double t = 2 * Math.PI * phase;
      // On the cycle 2 x + v = 5 (cos t + sin t), and a kick to t alone leaves that behind.
      double byTime = 5 * (Math.sin(t) - Math.cos(t));
      near(
          mode.direction(place.piece(), place.time()),
          Vectors.times(Math.sqrt(0.5), new double[] {1, -1, 0, 0, 0, 0}),
          1e-8);
      near(
          mode.response(place.piece(), place.time()),
          Vectors.times(Math.sqrt(2), new double[] {2, 1, byTime, 0, 0, 0}),
          1e-8);
    }
  }

  @Test
  void forcedNeuronDecaysByItsLeakAndJumpsByTheRatioOfItsSlopes() {
    FloquetMode mode = checked(ode("v'=1.6-v+0.5*sin(2*pi*t)", "global 1 v-1 {v=0}"));
    LimitCycle cycle = mode.cycle();
    assertThat(cycle.period()).isCloseTo(1, within(1e-12));
    double spike =
        cycle.crossings().stream()
            .filter(each -> each.point()[0] > 1 - 1e-9)
            .findFirst()
            .orElseThrow()
            .time();
    double drive = 1.6 + 0.5 * Math.sin(2 * Math.PI * spike);
    double jump = drive / (drive - 1);
    double exponent = Math.log(jump) - 1;
    assertThat(mode.exponent().re()).isCloseTo(exponent, within(1e-8));
    for (double t = 0.05; t < 1; t += 0.1) {
      LimitCycle.Place place = cycle.locate(t);
      double direction = Math.exp(-(1 + exponent) * t) * (t > spike ? jump : 1);
      assertThat(mode.direction(place.piece(), place.time())[0]).isCloseTo(direction, within(1e-8));
      assertThat(mode.response(place.piece(), place.time())[0])
          .isCloseTo(1 / direction, within(1e-8));
    }
  }

  @Test
  void timeCountsAsNoMode() {
    LimitCycle cycle = FINDER.find(ode("x'=-x+cos(t)"), DEFAULTS);
    assertThat(refusal(() -> AMPLITUDES.modes(cycle, 2)))
        .hasMessageContaining("from 1 to 1, the number of variables besides t");
  }
}
