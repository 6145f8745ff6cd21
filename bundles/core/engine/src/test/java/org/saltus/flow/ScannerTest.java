package org.saltus.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.saltus.integration.Curve;

class ScannerTest {
  private static Scanner.Hit scan(DoubleUnaryOperator... gauges) {
    Curve curve = (time, out) -> Arrays.setAll(out, k -> gauges[k].applyAsDouble(time));
    double[] start = new double[gauges.length];
    double[] noise = new double[gauges.length];
    curve.at(0, start);
    Arrays.fill(noise, 1e-14);
    return new Scanner(start, noise).scan(curve, 0, 1);
  }

  @Test
  void earlierOfTwoCloseEventsComesFirst() {
    Scanner.Hit hit = scan(t -> 0.5 + 1e-12 - t, t -> 0.5 - t);
    assertThat(hit.gauge()).isEqualTo(1);
    assertThat(hit.time()).isCloseTo(0.5, within(1e-15));
  }

  @Test
  void dipThatComesBackWithinTheStepIsFound() {
    assertThat(scan(t -> (t - 0.37) * (t - 0.37) - 1e-10).time())
        .isCloseTo(0.37 - 1e-5, within(1e-11));
  }

  @Test
  void nearMissIsNoEvent() {
    assertThat(scan(t -> (t - 0.37) * (t - 0.37) + 1e-10)).isNull();
  }

  @Test
  void oscillationThatTheSamplesAliasIsFound() {
    assertThat(scan(t -> 0.5 + Math.cos(64 * Math.PI * t)).time())
        .isCloseTo(1.0 / 96, within(1e-14));
  }

  @Test
  void gaugeThatLeavesItsSurfaceFiresOnItsReturn() {
    Scanner.Hit hit = scan(t -> t * (0.6 - t));
    assertThat(hit.time()).isCloseTo(0.6, within(1e-13));
    assertThat(hit.armed()).isTrue();
  }

  @Test
  void gaugeThatNeverLeavesItsSurfaceIsNotArmed() {
    assertThat(scan(t -> -t).armed()).isFalse();
  }
}
