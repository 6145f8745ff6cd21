package org.saltus.integrator.stiff;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;

/**
 * An order of eliminating the variables of a sparse matrix, by least degree, and where its factors
 * then have entries.
 */
final class Elimination {
  /** The variable that is eliminated at each turn, and the turn of each variable. */
  final int[] order;

  final int[] turn;

  /**
   * By turns: the entries of each row of the factors, their rising columns, and the entry on the
   * diagonal.
   */
  final int[] starts;

  final int[] columns;
  final int[] diagonal;

  /** For each variable, itself and those that it shares an entry of the factors with. */
  private final BitSet[] linked;

  /** The order for the entries of this matrix, and those that an earlier order had. */
  Elimination(SparseMatrix matrix, @Nullable Elimination earlier) {
    int n = matrix.rows();
    linked = new BitSet[n];
    Arrays.setAll(
        linked, i -> earlier == null ? new BitSet(n) : (BitSet) earlier.linked[i].clone());
    for (int i = 0; i < n; i++) {
      linked[i].set(i);
      for (int k = matrix.start(i); k < matrix.start(i + 1); k++) {
        linked[i].set(matrix.column(k));
        linked[matrix.column(k)].set(i);
      }
    }
    order = new int[n];
    turn = new int[n];
    eliminate();
    starts = new int[n + 1];
    for (int k = 0; k < n; k++) {
      starts[k + 1] = starts[k] + linked[order[k]].cardinality();
    }
    columns = new int[starts[n]];
    diagonal = new int[n];
    int[] next = starts.clone();
    // The pattern is symmetric, so going through the rows in turn fills each in rising order.
    for (int k = 0; k < n; k++) {
      BitSet row = linked[order[k]];
      diagonal[k] = next[k];
      for (int i = row.nextSetBit(0); i >= 0; i = row.nextSetBit(i + 1)) {
        columns[next[turn[i]]++] = k;
      }
    }
  }

  private void eliminate() {
    int n = order.length;
    int[] degree = new int[n];
    Arrays.setAll(degree, i -> linked[i].cardinality());
    BitSet done = new BitSet(n);
    for (int k = 0; k < n; k++) {
      int best = 0;
      for (int i = 1; i < n; i++) {
        best = degree[i] < degree[best] ? i : best;
      }
      order[k] = best;
      turn[best] = k;
      degree[best] = Integer.MAX_VALUE;
      done.set(best);
      BitSet clique = (BitSet) linked[best].clone();
      clique.andNot(done);
      for (int i = clique.nextSetBit(0); i >= 0; i = clique.nextSetBit(i + 1)) {
        int before = linked[i].cardinality();
        linked[i].or(clique);
        degree[i] += linked[i].cardinality() - before - 1;
      }
    }
  }

  /** Whether the factors have a place for every entry of this matrix. */
  boolean holds(SparseMatrix matrix) {
    for (int i = 0; i < order.length; i++) {
      for (int k = matrix.start(i); k < matrix.start(i + 1); k++) {
        if (!linked[i].get(matrix.column(k))) {
          return false;
        }
      }
    }
    return true;
  }
}
