package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EigenvaluesTest {
  @Test
  void rotationHasAConjugatePair() {
    assertThat(Eigenvalues.of(new double[][] {{0, -2}, {2, 0}}))
        .extracting(Complex::getImaginary)
        .containsExactlyInAnyOrder(2.0, -2.0);
  }

  @Test
  void jordanBlockHasItsValueThoughItLacksVectors() {
    assertThat(Eigenvalues.of(new double[][] {{3, 1, 0}, {0, 3, 1}, {0, 0, 3}}))
        .allMatch(value -> value.subtract(3).norm() < 1e-12)
        .hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-9, 1e12})
  void secondDifferencesHaveTheirCosinesWithEveryOtherVariableInOtherUnits(double unit) {
    int n = 9;
    double[][] a = new double[n][n];
    for (int i = 0; i < n; i++) {
      a[i][i] = 2;
      if (i > 0) {
        a[i][i - 1] = i % 2 == 0 ? -unit : -1 / unit;
        a[i - 1][i] = 1 / a[i][i - 1];
      }
    }
    List<Complex> values = Eigenvalues.balanced(a);
    for (int k = 0; k < n; k++) {
      assertThat(values.get(k).getReal())
          .isCloseTo(2 + 2 * Math.cos(Math.PI * (k + 1) / (n + 1)), within(1e-10));
    }
  }

  @Test
  void cyclicShiftHasTheRootsOfUnity() {
    double[][] shift = new double[12][12];
    for (int i = 0; i < 12; i++) {
      shift[i][(i + 1) % 12] = 1;
    }
    assertThat(Eigenvalues.of(shift))
        .hasSize(12)
        .doesNotHaveDuplicates()
        .allMatch(value -> value.pow(12).subtract(1).norm() < 1e-10);
  }

  @Test
  void gradedAndRepeatedValuesAreFoundInAnyAxes() {
    int n = 90;
    double[] expected =
        IntStream.range(0, n).mapToDouble(k -> Math.exp(-0.6 * Math.floorDiv(k, 2))).toArray();
    double[][] mirror = Matrices.identity(n);
    double[] axis = Vectors.unit(new Random(1).doubles(n, -1, 1).toArray());
    Matrices.addOuter(mirror, -2, axis, axis);
    double[][] stretched =
        Arrays.stream(mirror).map(row -> Vectors.product(row, expected)).toArray(double[][]::new);
    assertThat(
            Eigenvalues.of(Matrices.product(stretched, mirror)).stream()
                .mapToDouble(Complex::norm)
                .toArray())
        .containsExactly(expected, within(1e-14));
  }

  /**
   * Two blocks with the same eigenvalues, 1 ± b or 1 ± ib, are coupled by terms of the size e,
   * which move those by a few e at most.
   */
  @Test
  void pairsThatNearlyCoincideAreSeparated() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 20_000; trial++) {
      double e = Math.pow(10, random.nextDouble(-13, -8));
      double b = random.nextDouble(0.01, 0.5);
      boolean real = trial % 2 == 0;
      double[][] matrix = new double[4][4];
      for (int i = 0; i < 4; i += 2) {
        double angle = real ? random.nextDouble(Math.PI) : Math.PI / 2;
        matrix[i][i] = 1 + b * Math.cos(angle);
        matrix[i + 1][i + 1] = 1 - b * Math.cos(angle);
        matrix[i][i + 1] = b * Math.sin(angle);
        matrix[i + 1][i] = (real ? b : -b) * Math.sin(angle);
        matrix[i / 2][2] = e * random.nextDouble(-1, 1);
        matrix[i / 2][3] = e * random.nextDouble(-1, 1);
      }
      matrix[2][1] = e;
      assertThat(
              Eigenvalues.of(matrix).stream()
                  .mapToDouble(value -> real ? value.getReal() - 1 : value.getImaginary())
                  .sorted()
                  .toArray())
          .containsExactly(new double[] {-b, -b, b, b}, within(3 * e));
    }
  }
}
