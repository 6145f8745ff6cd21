package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;

/** Products whose eigenvalues are known, since each factor is a triangle between rotations. */
class PeriodicSchurTest {
  /** So many factors Q⁺ T Qᵀ, with random rotations Q that close up. */
  private static List<double[][]> hidden(double[][] triangle, int count, long seed) {
    Random random = new Random(seed);
    int n = triangle.length;
    List<double[][]> turns = Stream.generate(() -> rotation(n, random)).limit(count).toList();
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                Matrices.product(
                    turns.get((k + 1) % count),
                    Matrices.product(triangle, Matrices.transpose(turns.get(k)))))
        .toList();
  }

  /** A product of Householder reflections, which owes nothing to the QR that is under test. */
  private static double[][] rotation(int n, Random random) {
    double[][] product = Matrices.identity(n);
    for (int k = 0; k < n; k++) {
      double[] mirror = Vectors.unit(random.doubles(n, -1, 1).toArray());
      Matrices.addOuter(product, -2, Matrices.times(product, mirror), mirror);
    }
    return product;
  }

  private static double[] logModuli(PeriodicSchur schur) {
    return schur.roots().stream().mapToDouble(root -> root.logarithm().getReal()).toArray();
  }

  /** Each factor takes the vector to the next, and the last is the eigenvalue times the first. */
  private static void requireEigenvectors(List<double[][]> factors, PeriodicSchur schur) {
    int count = factors.size();
    for (PeriodicSchur.Root root : schur.roots()) {
      PeriodicVector vector = schur.vector(root);
      for (int k = 0; k < count; k++) {
        int next = (k + 1) % count;
        Complex growth =
            (next == 0 ? root.logarithm() : Complex.ZERO)
                .add(vector.logarithm(next) - vector.logarithm(k))
                .exp();
        double[] re =
            Vectors.plus(
                Vectors.times(growth.getReal(), vector.re(next)),
                -growth.getImaginary(),
                vector.im(next));
        double[] im =
            Vectors.plus(
                Vectors.times(growth.getReal(), vector.im(next)),
                growth.getImaginary(),
                vector.re(next));
        double[] expected = Vectors.joined(re, im);
        assertThat(Vectors.largest(expected)).isPositive().isFinite();
        assertThat(
                Vectors.joined(
                    Matrices.times(factors.get(k), vector.re(k)),
                    Matrices.times(factors.get(k), vector.im(k))))
            .containsExactly(expected, within(1e-8 * Vectors.largest(expected)));
      }
    }
  }

  @Test
  void eigenvaluesBeyondTheRangeOfDoublesKeepTheirDigits() {
    List<double[][]> factors =
        hidden(new double[][] {{20, 1, -2}, {0, 1, 3}, {0, 0, 0.05}}, 400, 1);
    PeriodicSchur schur = new PeriodicSchur(factors);
    assertThat(logModuli(schur))
        .containsExactly(new double[] {400 * Math.log(20), 0, -400 * Math.log(20)}, within(1e-10));
    assertThat(schur.roots().get(0).value().getReal()).isFinite();
    requireEigenvectors(factors, schur);
  }

  @Test
  void tinyComplexPairIsFoundBesideLargeEigenvalue() {
    double cos = 0.1 * Math.cos(0.03);
    double sin = 0.1 * Math.sin(0.03);
    List<double[][]> factors =
        hidden(new double[][] {{2, 1, 1}, {0, cos, -sin}, {0, sin, cos}}, 50, 2);
    PeriodicSchur schur = new PeriodicSchur(factors);
    assertThat(logModuli(schur))
        .containsExactly(
            new double[] {50 * Math.log(2), 50 * Math.log(0.1), 50 * Math.log(0.1)}, within(1e-11));
    assertThat(
            schur.roots().stream()
                .mapToDouble(root -> root.logarithm().getImaginary())
                .sorted()
                .toArray())
        .containsExactly(new double[] {-1.5, 0, 1.5}, within(1e-11));
    requireEigenvectors(factors, schur);
  }

  @Test
  void negativeEigenvalueIsRealAndToldFromItsOpposite() {
    List<double[][]> factors =
        hidden(new double[][] {{1, 1, 0}, {0, -0.5, 0.2}, {0, 0, 0.5}}, 7, 3);
    PeriodicSchur schur = new PeriodicSchur(factors);
    assertThat(
            schur.roots().stream().mapToDouble(root -> root.value().getReal()).sorted().toArray())
        .containsExactly(new double[] {-1.0 / 128, 1.0 / 128, 1}, within(1e-12));
    assertThat(schur.roots()).allMatch(root -> root.value().getImaginary() == 0);
    requireEigenvectors(factors, schur);
  }

  @Test
  void repeatedEigenvalueIsGivenTwiceWithAnEigenvector() {
    List<double[][]> factors = hidden(new double[][] {{1, 1, 2}, {0, 0.1, 0}, {0, 0, 0.1}}, 20, 4);
    PeriodicSchur schur = new PeriodicSchur(factors);
    assertThat(logModuli(schur))
        .containsExactly(new double[] {0, 20 * Math.log(0.1), 20 * Math.log(0.1)}, within(1e-11));
    requireEigenvectors(factors, schur);
  }

  @Test
  void jordanBlockKeepsHalfItsDigits() {
    assertThat(logModuli(new PeriodicSchur(hidden(new double[][] {{0.5, 1}, {0, 0.5}}, 5, 5))))
        .containsExactly(new double[] {5 * Math.log(0.5), 5 * Math.log(0.5)}, within(1e-6));
  }

  @Test
  void singularFactorGivesAnExactZeroAndLeavesTheOthers() {
    List<double[][]> factors =
        List.of(
            new double[][] {{2, 1, 4}, {0, 0, 1}, {0, 0, 0.5}},
            new double[][] {{3, 1, 0}, {0, 7, 1}, {0, 0, 0.1}});
    PeriodicSchur schur = new PeriodicSchur(factors);
    assertThat(schur.roots().stream().mapToDouble(root -> root.value().getReal()).toArray())
        .containsExactly(new double[] {6, 0.05, 0}, within(6e-12));
    assertThat(logModuli(schur)[2]).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void zeroProductHasOnlyZeros() {
    assertThat(logModuli(new PeriodicSchur(List.of(Matrices.identity(2), Matrices.zeros(2, 2)))))
        .containsExactly(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);
  }

  @Property(tries = 60, seed = "1")
  void eigenvaluesArePowersOfTheDiagonal(
      @ForAll @IntRange(min = 1, max = 6) int n,
      @ForAll @IntRange(min = 1, max = 40) int count,
      @ForAll long seed) {
    Random random = new Random(seed);
    double[][] triangle = Matrices.zeros(n, n);
    double[] expected = new double[n];
    for (int i = 0; i < n; i++) {
      double logarithm = 2 - i - random.nextDouble(0.8);
      expected[i] = count * logarithm;
      for (int j = i; j < n; j++) {
        triangle[i][j] =
            Math.exp(logarithm)
                * (j > i ? random.nextDouble(-1, 1) : random.nextBoolean() ? 1 : -1);
      }
    }
    List<double[][]> factors = hidden(triangle, count, seed);
    PeriodicSchur schur = new PeriodicSchur(factors);
    assertThat(logModuli(schur)).containsExactly(expected, within(1e-9));
    requireEigenvectors(factors, schur);
  }
}
