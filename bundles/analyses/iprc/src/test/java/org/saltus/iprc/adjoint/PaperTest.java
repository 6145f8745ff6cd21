package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.flat;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.response;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Matrix;
import org.saltus.iprc.Jump;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * The figures that Park, Shaw, Chiel and Thomas (2018) print, corrected as docs/method.md lists.
 */
class PaperTest {
  private static final double ROOT_TWO = Math.sqrt(2);

  @Test
  void circleHasTheClosedFormPeriodAndResponse() {
    PhaseResponse response = response(model("circle"));
    double period = -Math.log(1 - 0.95) / 0.95;
    assertThat(response.cycle().period()).isCloseTo(period, within(1e-13));
    for (double phase = 0; phase < 1; phase += 0.07) {
      double x = response.cycle().stateAt(phase).variables()[0];
      assertThat(response.at(phase)[0])
          .isCloseTo(1 / (period * (1 - 1.9 * (x % 0.5))), within(1e-12));
    }
  }

  @Test
  void octagonResponseTakesTheTwoPrintedMagnitudes() {
    PhaseResponse response = response(model("octagon"));
    assertThat(response.cycle().period()).isCloseTo(1, within(1e-14));
    for (int k = 0; k < 8; k++) {
      near(
          Arrays.stream(response.at((k + 0.5) / 8)).map(Math::abs).sorted().toArray(),
          new double[] {1.0 / 16, 1 / (16 * (ROOT_TWO - 1))},
          1e-13);
    }
  }

  @Test
  void octagonHasThePrintedMatrixAndEigenvectorFromTheEntryToRegionOne() {
    PhaseResponse response = response(model("octagon"), DEFAULTS.withZero("x + 1"));
    near(
        flat(response.circuitMatrix().orElseThrow()),
        new double[] {1, 0, 15 * (1 + ROOT_TWO), 16},
        1e-13);
    assertThat(1 / response.cycle().multipliers().get(1).re()).isCloseTo(16, within(1e-12));
    assertThat(response.at(0)[0] / response.at(0)[1]).isCloseTo(1 - ROOT_TWO, within(1e-13));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.1, 0.2, 0.2499})
  void irisPeriodFollowsFromTheSmallerRoot(double a) {
    assertThat(FINDER.find(model("iris"), DEFAULTS.withParameter("a", a)).period())
        .isCloseTo(4 * Math.log((1 + Math.sqrt(1 - 4 * a)) / (2 * a)), within(1e-11));
  }

  @Test
  void glassHasThePrintedJumpMatrices() {
    double[] a = {0, -5, -10, 6, 10};
    double[] b = {0, 11, -4, -10, 5};
    double[][] printed = {
      {1, 0, (a[4] - a[1]) / b[1], b[4] / b[1]},
      {a[1] / a[2], (b[1] - b[2]) / a[2], 0, 1},
      {1, 0, (a[2] - a[3]) / b[3], b[2] / b[3]},
      {a[3] / a[4], (b[3] - b[4]) / a[4], 0, 1}
    };
    List<Jump> jumps = response(model("glass")).jumps();
    for (int k = 0; k < 4; k++) {
      Jump jump = jumps.get(k);
      near(flat(jump.matrix().orElseThrow()), printed[k], 1e-13);
      near(
          flat(
              Matrix.of(
                  Matrices.product(
                      jump.c().orElseThrow().toArray(), jump.matrix().orElseThrow().toArray()))),
          flat(jump.d().orElseThrow()),
          1e-13);
    }
  }

  @Test
  void glassResponseAtPhaseZeroHasThePrintedNormalization() {
    PhaseResponse response = response(model("glass"));
    double x = response.cycle().crossings().get(0).point()[0];
    double slope = 11.0 / -5;
    double divisor = response.cycle().period() * (11 - slope * (-5 - x));
    near(response.at(0), new double[] {-slope / divisor, 1 / divisor}, 1e-13);
  }

  @Test
  void aplysiaHasThePrintedMatrixAndEigenvector() {
    PhaseResponse response = response(model("aplysia"));
    double[] printed = {1.25e4, 27.1, -4.23e3, 2.09e5, 318, -2.5e4, 1.52e4, 29.0, -3.85e3};
    double[] halfOfLastDigit = {50, 0.05, 5, 500, 0.5, 500, 50, 0.05, 5};
    double[] b = flat(response.circuitMatrix().orElseThrow());
    for (int k = 0; k < 9; k++) {
      assertThat(b[k]).isCloseTo(printed[k], within(halfOfLastDigit[k]));
    }
    double[] z = response.at(0);
    assertThat(Vectors.times(-1 / z[1], z))
        .containsExactly(new double[] {1.15e-3, -1, -2.98e-3}, within(5e-6));
    near(Matrices.times(response.circuitMatrix().orElseThrow().toArray(), z), z, 1e-10);
  }

  @Test
  void thresholdLinearNetworkHasNoJumps() {
    assertThat(response(model("threshold-linear")).jumps())
        .hasSize(6)
        .allSatisfy(jump -> assertThat(jump.matrix()).contains(Matrix.of(Matrices.identity(3))));
  }
}
