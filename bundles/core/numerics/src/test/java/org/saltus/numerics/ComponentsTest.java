package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.saltus.SparseMatrix;

class ComponentsTest {
  private static List<Set<Integer>> sets(List<int[]> parts) {
    return parts.stream()
        .map(part -> Arrays.stream(part).boxed().collect(Collectors.toSet()))
        .toList();
  }

  /** For each node, those that it reaches and that reach it, by Warshall's closure. */
  private static Set<Set<Integer>> byClosure(double[][] weights, boolean bothWays) {
    int n = weights.length;
    boolean[][] reaches = new boolean[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        reaches[i][j] = i == j || weights[i][j] != 0 || (bothWays && weights[j][i] != 0);
      }
    }
    for (int k = 0; k < n; k++) {
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          reaches[i][j] |= reaches[i][k] && reaches[k][j];
        }
      }
    }
    return IntStream.range(0, n)
        .mapToObj(
            i ->
                IntStream.range(0, n)
                    .filter(j -> reaches[i][j] && reaches[j][i])
                    .boxed()
                    .collect(Collectors.toSet()))
        .collect(Collectors.toSet());
  }

  @Test
  void oneWayEdgeJoinsTwoLoopsButLeavesThemApartStrongly() {
    SparseMatrix weights =
        SparseMatrix.of(
            new double[][] {
              {0, 1, 0, 0, 0},
              {-1, 0, 1e-300, 0, 0},
              {0, 0, 0, 1, 0},
              {0, 0, 1, 0, 0},
              {0, 0, 0, 0, 1}
            });
    assertThat(sets(Components.strong(weights)))
        .containsExactlyInAnyOrder(Set.of(0, 1), Set.of(2, 3), Set.of(4));
    assertThat(sets(Components.joined(weights)))
        .containsExactlyInAnyOrder(Set.of(0, 1, 2, 3), Set.of(4));
  }

  @Property(tries = 200, seed = "1")
  void partsAreThoseOfTheTransitiveClosure(
      @ForAll @IntRange(min = 1, max = 14) int n, @ForAll long seed) {
    Random random = new Random(seed);
    double[][] weights = Matrices.zeros(n, n);
    for (int edges = random.nextInt(2 * n); edges > 0; edges--) {
      weights[random.nextInt(n)][random.nextInt(n)] = random.nextDouble(-1, 1);
    }
    assertThat(sets(Components.strong(SparseMatrix.of(weights))))
        .containsExactlyInAnyOrderElementsOf(byClosure(weights, false));
    assertThat(sets(Components.joined(SparseMatrix.of(weights))))
        .containsExactlyInAnyOrderElementsOf(byClosure(weights, true));
  }
}
