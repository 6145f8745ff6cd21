package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class FixedPointTest {
  private static Optional<double[]> limit(double[][] matrix, double[] offset, double... start) {
    return FixedPoint.of(
        new FixedPoint.Iteration() {
          @Override
          public double[] image(double[] point) {
            return Vectors.plus(Matrices.times(matrix, point), 1, offset);
          }

          @Override
          public double[] slope(double[] point, int component) {
            return Matrices.transpose(matrix)[component];
          }
        },
        start);
  }

  @Test
  void slowContractionComesToItsLimit() {
    assertThat(limit(new double[][] {{1 - 1e-6}}, new double[] {3e-6}, 1).orElseThrow())
        .containsExactly(new double[] {3}, within(1e-9));
  }

  @Test
  void decayComesToZero() {
    assertThat(limit(new double[][] {{0.999}}, new double[1], 5).orElseThrow()[0])
        .isCloseTo(0, within(1e-13));
  }

  @Test
  void whatIsKeptStaysAndLeadsTheRest() {
    assertThat(limit(new double[][] {{0.99, 0.01}, {0, 1}}, new double[2], 0, 7).orElseThrow())
        .containsExactly(new double[] {7, 7}, within(1e-12));
  }

  @Test
  void conservedSumIsKept() {
    // x + 3y is conserved, and the two come together.
    assertThat(
            limit(new double[][] {{0.97, 0.03}, {0.01, 0.99}}, new double[2], 8, 0).orElseThrow())
        .containsExactly(new double[] {2, 2}, within(1e-12));
  }

  @Test
  void counterToggleAndRepellerHaveNone() {
    assertThat(limit(new double[][] {{1}}, new double[] {1}, 0)).isEmpty();
    assertThat(limit(new double[][] {{-1}}, new double[] {1}, 0)).isEmpty();
    assertThat(limit(new double[][] {{1.5}}, new double[] {1}, 0)).isEmpty();
  }
}
