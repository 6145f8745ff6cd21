package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;

class KrylovTest {
  private static final int SIZE = 24;
  private static final List<double[]> ONES = List.of(Vectors.unit(vector(i -> 1)));

  private static double[] vector(IntToDoubleFunction component) {
    return IntStream.range(0, SIZE).mapToDouble(component).toArray();
  }

  private static double[] random() {
    return new SplittableRandom(1).doubles(SIZE, -1, 1).toArray();
  }

  /** The second difference with fixed ends, whose eigenvalues are 2 - 2 cos(kπ/(n + 1)). */
  private static double[] string(double[] x) {
    return vector(i -> 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i < SIZE - 1 ? x[i + 1] : 0));
  }

  /** The Laplacian of a one-way ring, whose eigenvalues are 1 - exp(2πik/n). */
  private static double[] ring(double[] x) {
    return vector(i -> x[i] - x[(i + 1) % SIZE]);
  }

  @Test
  void wholeSpaceHasEveryEigenvalue() {
    Krylov space = Krylov.from(KrylovTest::string, random(), List.of());
    space.growTo(SIZE);
    assertThat(space.eigenvalues().stream().mapToDouble(Complex::getReal).toArray())
        .containsExactly(
            vector(k -> 2 + 2 * Math.cos((k + 1) * Math.PI / (SIZE + 1))), within(1e-13));
  }

  @Test
  void deflationLeavesOutTheZeroOfALaplacian() {
    Krylov space = Krylov.from(KrylovTest::ring, random(), ONES);
    space.growTo(SIZE);
    assertThat(space.isInvariant()).isTrue();
    assertThat(
            space.eigenvalues().stream()
                .mapToDouble(
                    value -> Phases.wrapped(value.negate().add(1).getArgument() / (2 * Math.PI)))
                .sorted()
                .toArray())
        .containsExactly(
            IntStream.range(1, SIZE).mapToDouble(k -> (double) k / SIZE).toArray(), within(1e-13));
  }

  @Test
  void repeatedEigenvaluesMakeASmallInvariantSpace() {
    Krylov space = Krylov.from(x -> vector(i -> (1 + i % 3) * x[i]), random(), List.of());
    space.growTo(SIZE);
    assertThat(space.isInvariant()).isTrue();
    assertThat(space.eigenvalues().stream().mapToDouble(Complex::getReal).toArray())
        .containsExactly(new double[] {3, 2, 1}, within(1e-13));
  }

  @Test
  void evenlyLoadedStringHangsInAParabolaByBothMethods() {
    double[] parabola = vector(i -> (i + 1) * (SIZE - i) / 2.0);
    Krylov.Solution gmres =
        Krylov.leastSquares(KrylovTest::string, vector(i -> 1), List.of(), SIZE, 1e-13);
    assertThat(gmres.converged()).isTrue();
    assertThat(gmres.x()).containsExactly(parabola, within(1e-10));
    Krylov galerkin =
        new Krylov(
            vectors -> Arrays.stream(vectors).map(KrylovTest::string).toArray(double[][]::new),
            SIZE);
    assertThat(galerkin.solve(0, vector(i -> -1), 1e-13, 0).orElseThrow())
        .containsExactly(parabola, within(1e-10));
  }

  @Test
  void singularSystemIsSolvedAcrossItsNullVector() {
    double[] wave = vector(i -> Math.sin(2 * Math.PI * i / SIZE));
    Krylov.Solution solution = Krylov.leastSquares(KrylovTest::ring, ring(wave), ONES, SIZE, 1e-12);
    assertThat(solution.converged()).isTrue();
    assertThat(solution.x()).containsExactly(wave, within(1e-11));
  }

  @Test
  void tooFewVectorsOrNoSolutionIsNotConverged() {
    assertThat(Krylov.leastSquares(KrylovTest::string, random(), List.of(), 3, 1e-10).converged())
        .isFalse();
    assertThat(
            Krylov.leastSquares(KrylovTest::ring, vector(i -> 1), List.of(), SIZE, 1e-10)
                .converged())
        .isFalse();
  }
}
