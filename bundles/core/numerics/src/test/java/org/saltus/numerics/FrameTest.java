package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FrameTest {
  /** The axes are orthonormal, and the triangle rebuilds each vector to its own rounding. */
  private static Frame factored(double[]... vectors) {
    Frame frame = Frame.of(vectors);
    double[][] columns = Matrices.transpose(frame.parts());
    for (int j = 0; j < vectors.length; j++) {
      assertThat(Matrices.times(frame.axes(), frame.axes()[j]))
          .containsExactly(Matrices.identity(vectors.length)[j], within(1e-14));
      assertThat(Matrices.transposeTimes(frame.axes(), columns[j]))
          .containsExactly(vectors[j], within(1e-14 * Vectors.largest(vectors[j])));
      assertThat(columns[j][j]).isNotNegative();
      assertThat(Vectors.largest(Arrays.copyOfRange(columns[j], j + 1, vectors.length))).isZero();
    }
    return frame;
  }

  @Test
  void textbookMatrixHasItsKnownTriangle() {
    double[][] parts =
        factored(new double[] {12, 6, -4}, new double[] {-51, 167, 24}, new double[] {4, -68, -41})
            .parts();
    assertThat(Stream.of(parts).flatMapToDouble(Arrays::stream).toArray())
        .containsExactly(new double[] {14, 21, -14, 0, 175, -70, 0, 0, 35}, within(1e-12));
  }

  @Test
  void nearlyParallelVectorsOfLauchliGetPerpendicularAxes() {
    Frame frame =
        factored(
            new double[] {1, 1e-10, 0, 0},
            new double[] {1, 0, 1e-10, 0},
            new double[] {1, 0, 0, 1e-10});
    assertThat(frame.parts()[1][1]).isCloseTo(Math.sqrt(2) * 1e-10, within(1e-24));
  }

  @Test
  void zeroAndDependentVectorsGetAxesOfTheirOwn() {
    Frame frame = factored(new double[] {1, 2, 2}, new double[3], new double[] {-3, -6, -6});
    assertThat(frame.parts()[1][1]).isZero();
    assertThat(frame.parts()[2][2]).isZero();
  }

  @Test
  void genericAxesAreRepeatableAndAlongNoCoordinate() {
    double[][] axes = Frame.generic(3, 5);
    assertThat(axes).isDeepEqualTo(Frame.generic(3, 5));
    assertThat(Stream.of(axes).flatMapToDouble(Arrays::stream))
        .allMatch(part -> Math.abs(part) > 1e-3);
  }

  @Test
  void zeroVectorAmongGenericAxesGetsAnAxisThatTheyLack() {
    double[][] generic = Frame.generic(3, 4);
    factored(generic[0], generic[1], generic[2], new double[4]);
    factored(generic[1], generic[0], new double[4], generic[2]);
  }

  @Property(tries = 100, seed = "1")
  void vectorsOfWildlyDifferentSizesKeepTheirOwnAccuracy(
      @ForAll @IntRange(min = 1, max = 7) int count, @ForAll long seed) {
    Random random = new Random(seed);
    factored(
        Stream.generate(
                () ->
                    Vectors.times(
                        Math.pow(10, random.nextInt(-250, 250)),
                        random.doubles(7, -1, 1).toArray()))
            .limit(count)
            .toArray(double[][]::new));
  }
}
