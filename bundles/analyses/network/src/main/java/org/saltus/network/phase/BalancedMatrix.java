package org.saltus.network.phase;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Krylov;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * A matrix that is similar to another by a diagonal one, and nearer to normal.
 *
 * @param matrix the matrix
 * @param ones what has become of the vector of ones, with length 1
 */
record BalancedMatrix(SparseMatrix matrix, double[] ones) {
  /** Makes the edges of a spanning tree alike both ways, if that makes the whole matrix smaller. */
  static BalancedMatrix of(SparseMatrix matrix) {
    int n = matrix.rows();
    double[] logs = new double[n];
    BitSet seen = new BitSet();
    seen.set(0);
    for (Deque<Integer> queue = new ArrayDeque<>(List.of(0)); !queue.isEmpty(); ) {
      int i = queue.remove();
      for (int edge = matrix.start(i); edge < matrix.start(i + 1); edge++) {
        int j = matrix.column(edge);
        if (!seen.get(j)) {
          double back = matrix.get(j, i);
          logs[j] = logs[i] + (back == 0 ? 0 : Math.log(Math.abs(back / matrix.value(edge))) / 2);
          seen.set(j);
          queue.add(j);
        }
      }
    }
    double[] scaled = new double[matrix.entries()];
    double gain = 0;
    for (int i = 0; i < n; i++) {
      for (int edge = matrix.start(i); edge < matrix.start(i + 1); edge++) {
        scaled[edge] = matrix.value(edge) * Math.exp(logs[matrix.column(edge)] - logs[i]);
        gain += matrix.value(edge) * matrix.value(edge) - scaled[edge] * scaled[edge];
      }
    }
    double least = Arrays.stream(logs).min().orElseThrow();
    boolean better = gain > 0;
    return new BalancedMatrix(
        better ? matrix.with(scaled, IntStream.range(0, scaled.length).toArray()) : matrix,
        Vectors.unit(Arrays.stream(logs).map(log -> better ? Math.exp(least - log) : 1).toArray()));
  }

  /** A Krylov space from a seeded start; without the vector of ones, if that is an eigenvector. */
  Krylov space(boolean withoutOnes, int seed) {
    return Krylov.from(
        vector -> Matrices.times(matrix, vector),
        new SplittableRandom(seed).doubles(ones.length, -1, 1).toArray(),
        withoutOnes ? List.of(ones) : List.of());
  }
}
