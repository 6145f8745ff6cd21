package org.saltus;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable matrix. */
public final class Matrix {
  private final double[][] rows;

  private Matrix(double[][] rows) {
    this.rows = rows;
  }

  /** The matrix with a copy of these rows. */
  public static Matrix of(double[][] rows) {
    return new Matrix(copy(rows));
  }

  /** The entry in this row and column, both counted from 0. */
  public double get(int row, int column) {
    return rows[row][column];
  }

  /** A copy of the rows. */
  public double[][] toArray() {
    return copy(rows);
  }

  private static double[][] copy(double[][] rows) {
    double[][] copy = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      copy[i] = rows[i].clone();
    }
    return copy;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Matrix matrix && Arrays.deepEquals(rows, matrix.rows);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(rows);
  }

  @Override
  public String toString() {
    return Arrays.deepToString(rows);
  }
}
