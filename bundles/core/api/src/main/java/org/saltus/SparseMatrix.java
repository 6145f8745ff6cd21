package org.saltus;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * An immutable matrix without its zeros. Its entries are numbered row by row, with rising columns.
 */
public final class SparseMatrix {
  private final int width;
  private final int[] starts;
  private final int[] columns;
  private final double[] values;

  private SparseMatrix(int width, int[] starts, int[] columns, double[] values) {
    this.width = width;
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  /**
   * The matrix whose row i has the entries from {@code starts[i]} up to {@code starts[i + 1]}, in
   * these columns and with these values. Zeros are dropped.
   */
  public static SparseMatrix of(
      int width, int[] starts, int[] columns, IntToDoubleFunction values) {
    int count = 0;
    for (int k = 0; k < columns.length; k++) {
      count += values.applyAsDouble(k) != 0 ? 1 : 0;
    }
    SparseMatrix matrix =
        new SparseMatrix(width, new int[starts.length], new int[count], new double[count]);
    int next = 0;
    for (int i = 1; i < starts.length; i++) {
      for (int k = starts[i - 1]; k < starts[i]; k++) {
        double value = values.applyAsDouble(k);
        if (value != 0) {
          matrix.columns[next] = columns[k];
          matrix.values[next++] = value;
        }
      }
      matrix.starts[i] = next;
    }
    return matrix;
  }

  /** The matrix with these rows. */
  public static SparseMatrix of(double[][] rows) {
    int width = rows.length == 0 ? 0 : rows[0].length;
    int[] starts = new int[rows.length + 1];
    for (int i = 0; i < rows.length; i++) {
      starts[i + 1] = starts[i];
      for (double value : rows[i]) {
        starts[i + 1] += value != 0 ? 1 : 0;
      }
    }
    SparseMatrix matrix =
        new SparseMatrix(
            width, starts, new int[starts[rows.length]], new double[starts[rows.length]]);
    int next = 0;
    for (double[] row : rows) {
      for (int j = 0; j < width; j++) {
        if (row[j] != 0) {
          matrix.columns[next] = j;
          matrix.values[next++] = row[j];
        }
      }
    }
    return matrix;
  }

  /**
   * The matrix that has {@code values[sources[k]]} in the place of this one's entry k. Zeros are
   * dropped.
   */
  public SparseMatrix with(double[] values, int[] sources) {
    double[] entries = new double[columns.length];
    for (int k = 0; k < entries.length; k++) {
      entries[k] = values[sources[k]];
      if (entries[k] == 0) {
        return withoutZeros(values, sources, entries);
      }
    }
    return new SparseMatrix(width, starts, columns, entries);
  }

  /** One pass, since a large Jacobian with a zero in it is made at every stage of every step. */
  private SparseMatrix withoutZeros(double[] values, int[] sources, double[] entries) {
    int[] newStarts = new int[starts.length];
    int[] newColumns = new int[columns.length];
    int next = 0;
    for (int i = 1; i < starts.length; i++) {
      for (int k = starts[i - 1]; k < starts[i]; k++) {
        entries[next] = values[sources[k]];
        newColumns[next] = columns[k];
        next += entries[next] != 0 ? 1 : 0;
      }
      newStarts[i] = next;
    }
    return new SparseMatrix(
        width, newStarts, Arrays.copyOf(newColumns, next), Arrays.copyOf(entries, next));
  }

  /** The identity. */
  public static SparseMatrix identity(int size) {
    SparseMatrix matrix =
        new SparseMatrix(size, new int[size + 1], new int[size], new double[size]);
    for (int i = 0; i < size; i++) {
      matrix.starts[i + 1] = i + 1;
      matrix.columns[i] = i;
      matrix.values[i] = 1;
    }
    return matrix;
  }

  /** The number of rows. */
  public int rows() {
    return starts.length - 1;
  }

  /** The number of entries. */
  public int entries() {
    return values.length;
  }

  /** The number of the first entry of a row; for the row after the last, the number of entries. */
  public int start(int row) {
    return starts[row];
  }

  /** The column of an entry. */
  public int column(int entry) {
    return columns[entry];
  }

  /** The value of an entry. */
  public double value(int entry) {
    return values[entry];
  }

  /** The value in this row and column. */
  public double get(int row, int column) {
    int entry = Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
    return entry < 0 ? 0 : values[entry];
  }

  /** One row, with its zeros. */
  public double[] row(int row) {
    double[] dense = new double[width];
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      dense[columns[k]] = values[k];
    }
    return dense;
  }

  /** All the rows, with their zeros. */
  public double[][] toArray() {
    double[][] dense = new double[rows()][];
    for (int i = 0; i < dense.length; i++) {
      dense[i] = row(i);
    }
    return dense;
  }

  /** The product of one row with a vector. */
  public double dot(int row, double[] vector) {
    double sum = 0;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum += values[k] * vector[columns[k]];
    }
    return sum;
  }

  /** The sum of the moduli of that product's terms. */
  public double absoluteDot(int row, double[] vector) {
    double sum = 0;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum += Math.abs(values[k] * vector[columns[k]]);
    }
    return sum;
  }

  /** The largest modulus of an entry; NaN if any is. */
  public double largest() {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Whether every entry is finite. */
  public boolean isFinite() {
    double sum = 0;
    for (double value : values) {
      sum += 0 * value;
    }
    return sum == 0;
  }

  /**
   * Writes factor A v to {@code out}, for a square A and each of several v that lie one after
   * another.
   */
  public void times(double factor, double[] vectors, double[] out) {
    int block = 0;
    for (; block + 2 * width <= vectors.length && width > 0; block += 2 * width) {
      timesTwo(factor, vectors, block, out);
    }
    for (; block < vectors.length; block += width) {
      for (int i = 0; i < width; i++) {
        double sum = 0;
        for (int k = starts[i]; k < starts[i + 1]; k++) {
          sum += values[k] * vectors[block + columns[k]];
        }
        out[block + i] = factor * sum;
      }
    }
  }

  private void timesTwo(double factor, double[] vectors, int from, double[] out) {
    int k = 0;
    for (int i = 0; i < width; i++) {
      double first = 0;
      double second = 0;
      for (; k < starts[i + 1]; k++) {
        int j = from + columns[k];
        first += values[k] * vectors[j];
        second += values[k] * vectors[j + width];
      }
      out[from + i] = factor * first;
      out[from + width + i] = factor * second;
    }
  }

  /** The same with the transpose of A. */
  public void transposeTimes(double factor, double[] vectors, double[] out) {
    Arrays.fill(out, 0);
    int block = 0;
    for (; block + 4 * width <= vectors.length && width > 0; block += 4 * width) {
      addTransposeTimesFour(factor, vectors, block, out);
    }
    for (; block < vectors.length; block += width) {
      for (int i = 0; i < width; i++) {
        double weight = factor * vectors[block + i];
        for (int k = starts[i]; k < starts[i + 1] && weight != 0; k++) {
          out[block + columns[k]] += values[k] * weight;
        }
      }
    }
  }

  /** Four vectors share the reading of each entry. */
  private void addTransposeTimesFour(double factor, double[] vectors, int from, double[] out) {
    int k = 0;
    for (int i = 0; i < width; i++) {
      double first = factor * vectors[from + i];
      double second = factor * vectors[from + width + i];
      double third = factor * vectors[from + 2 * width + i];
      double fourth = factor * vectors[from + 3 * width + i];
      for (; k < starts[i + 1]; k++) {
        int j = from + columns[k];
        double value = values[k];
        out[j] += value * first;
        out[j + width] += value * second;
        out[j + 2 * width] += value * third;
        out[j + 3 * width] += value * fourth;
      }
    }
  }

  /** Factor times the transpose. */
  public SparseMatrix transposed(double factor) {
    SparseMatrix matrix =
        new SparseMatrix(rows(), new int[width + 1], new int[entries()], new double[entries()]);
    for (int column : columns) {
      matrix.starts[column + 1]++;
    }
    for (int j = 0; j < width; j++) {
      matrix.starts[j + 1] += matrix.starts[j];
    }
    int[] next = matrix.starts.clone();
    for (int i = 0; i < rows(); i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        matrix.columns[next[columns[k]]] = i;
        matrix.values[next[columns[k]]++] = factor * values[k];
      }
    }
    return matrix;
  }
}
