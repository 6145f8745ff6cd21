package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CyclicSystemTest {
  private static final double[][] MINUS_ONE = {{-1, 0}, {0, -1}};

  private static double[][] random(int rows, int columns, double size, Random random) {
    return Stream.generate(() -> Vectors.times(size, random.doubles(columns, -1, 1).toArray()))
        .limit(rows)
        .toArray(double[][]::new);
  }

  /** A y + B y⁺ + c q for each link. */
  private static double[][] applied(List<CyclicSystem.Link> links, double[] all) {
    int b = links.get(0).border().length;
    double[][] right = new double[links.size()][];
    for (int k = 0; k < right.length; k++) {
      int next = (k + 1) % right.length;
      CyclicSystem.Link link = links.get(k);
      right[k] = Vectors.times(all[all.length - 1], link.border());
      Vectors.add(
          right[k], 1, Matrices.times(link.own(), Arrays.copyOfRange(all, k * b, (k + 1) * b)));
      Vectors.add(
          right[k],
          1,
          Matrices.times(link.next(), Arrays.copyOfRange(all, next * b, (next + 1) * b)));
    }
    return right;
  }

  /** The line of solutions passes through the one that the right-hand sides were made from. */
  private static void requireRecovered(List<CyclicSystem.Link> links, int kept, double error) {
    double[] known =
        new Random(1).doubles(links.size() * links.get(0).border().length + 1L, -1, 1).toArray();
    CyclicSystem.Line line = new CyclicSystem(links).solve(applied(links, known), kept);
    double[] direction = Vectors.unit(line.direction());
    double along = Vectors.dot(direction, Vectors.minus(known, line.point()));
    assertThat(Vectors.plus(line.point(), along, direction)).containsExactly(known, within(error));
  }

  @Test
  void saddleWhoseProductOverflowsIsSolvedToRounding() {
    // Each link stretches one direction by 50 and shrinks the other, so the lap stretches by 1e509.
    double[][] saddle = {{25.01, 24.99}, {24.99, 25.01}};
    List<CyclicSystem.Link> links =
        Collections.nCopies(300, new CyclicSystem.Link(saddle, MINUS_ONE, new double[] {49, 49}));
    requireRecovered(links, 17, 1e-12);
    double[] direction = new CyclicSystem(links).solve(Matrices.zeros(300, 2), 0).direction();
    assertThat(Arrays.copyOf(Vectors.times(1 / direction[600], direction), 600))
        .containsOnly(new double[] {-1}, within(1e-12));
  }

  @Test
  void linkThatForgetsItsStateIsSolved() {
    requireRecovered(
        List.of(
            new CyclicSystem.Link(Matrices.zeros(2, 2), MINUS_ONE, new double[] {1, 2}),
            new CyclicSystem.Link(new double[][] {{0, 3}, {0, 1}}, MINUS_ONE, new double[2])),
        1,
        1e-14);
  }

  @Test
  void multiplierOfOneLeavesTheDirectionOfAFold() {
    double[][] own = {{1, 0}, {0, 0.5}};
    double[] direction =
        new CyclicSystem(
                Collections.nCopies(2, new CyclicSystem.Link(own, MINUS_ONE, new double[] {1, 1})))
            .solve(Matrices.zeros(2, 2), 0)
            .direction();
    assertThat(Vectors.times(1 / direction[0], direction))
        .containsExactly(new double[] {1, 0, 1, 0, 0}, within(1e-14));
  }

  @Test
  void equationsThatContradictEachOtherHaveNoFiniteSolution() {
    CyclicSystem.Link link = new CyclicSystem.Link(Matrices.identity(2), MINUS_ONE, new double[2]);
    assertThat(
            Vectors.isFinite(
                new CyclicSystem(List.of(link, link))
                    .solve(new double[][] {{1, 1}, {1, 1}}, 0)
                    .point()))
        .isFalse();
  }

  @Property(tries = 100, edgeCases = EdgeCasesMode.NONE, seed = "1")
  void randomSystemOfAnySizeGivesBackItsSolution(
      @ForAll @IntRange(min = 1, max = 4) int b,
      @ForAll @IntRange(min = 2, max = 9) int count,
      @ForAll @IntRange(min = -200, max = 200) int exponent,
      @ForAll long seed) {
    Random random = new Random(seed);
    double size = Math.pow(10, exponent);
    requireRecovered(
        Stream.generate(
                () ->
                    new CyclicSystem.Link(
                        random(b, b, size, random),
                        random(b, b, size, random),
                        random(1, b, size, random)[0]))
            .limit(count)
            .toList(),
        random.nextInt(count),
        1e-9);
  }
}
