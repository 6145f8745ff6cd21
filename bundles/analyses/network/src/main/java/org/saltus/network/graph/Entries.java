package org.saltus.network.graph;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;

/** Collects the entries of a square sparse matrix in any order. Those of one place add up. */
public final class Entries {
  private int[] rows = new int[16];
  private int[] columns = new int[16];
  private double[] values = new double[16];
  private int count;
  private int repeats;

  /** Adds to an entry. */
  public void add(int row, int column, double value) {
    if (count == rows.length) {
      rows = Arrays.copyOf(rows, 2 * count);
      columns = Arrays.copyOf(columns, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    rows[count] = row;
    columns[count] = column;
    values[count++] = value;
  }

  int count() {
    return count;
  }

  /** How many were added to a place that had one already, once the matrix is made. */
  int repeats() {
    return repeats;
  }

  /** The matrix, of this size. */
  public SparseMatrix matrix(int size) {
    int[] order = sorted(sorted(IntStream.range(0, count).toArray(), columns, size), rows, size);
    int[] starts = new int[size + 1];
    int[] kept = new int[count];
    double[] sums = new double[count];
    int places = 0;
    for (int k = 0; k < count; k++) {
      int entry = order[k];
      if (k == 0 || rows[entry] != rows[order[k - 1]] || columns[entry] != columns[order[k - 1]]) {
        kept[places++] = columns[entry];
        starts[rows[entry] + 1]++;
      }
      sums[places - 1] += values[entry];
    }
    repeats = count - places;
    Arrays.parallelPrefix(starts, Integer::sum);
    return SparseMatrix.of(size, starts, Arrays.copyOf(kept, places), entry -> sums[entry]);
  }

  /** A counting sort, which keeps the order of equals. */
  private static int[] sorted(int[] order, int[] keys, int size) {
    int[] next = new int[size + 1];
    Arrays.stream(order).forEach(entry -> next[keys[entry] + 1]++);
    Arrays.parallelPrefix(next, Integer::sum);
    int[] sorted = new int[order.length];
    Arrays.stream(order).forEach(entry -> sorted[next[keys[entry]]++] = entry);
    return sorted;
  }
}
