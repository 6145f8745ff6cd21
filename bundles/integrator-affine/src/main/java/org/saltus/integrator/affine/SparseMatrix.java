package org.saltus.integrator.affine;

import java.util.Arrays;
import org.saltus.support.numeric.Vectors;

/** A square matrix without its zeros: in a network of rectifiers most rows are nearly empty. */
final class SparseMatrix {
  private static final int BALANCING_ROUNDS = 6;

  private final int size;
  private final int[] rowStart;
  private final int[] columns;
  private final double[] values;

  SparseMatrix(double[][] dense) {
    size = dense.length;
    rowStart = new int[size + 1];
    for (int i = 0; i < size; i++) {
      rowStart[i + 1] = rowStart[i];
      for (double value : dense[i]) {
        rowStart[i + 1] += value != 0 ? 1 : 0;
      }
    }
    columns = new int[rowStart[size]];
    values = new double[rowStart[size]];
    int next = 0;
    for (double[] row : dense) {
      for (int j = 0; j < size; j++) {
        if (row[j] != 0) {
          columns[next] = j;
          values[next++] = row[j];
        }
      }
    }
  }

  int size() {
    return size;
  }

  int entries() {
    return values.length;
  }

  /** Factor times this matrix times each block of v. */
  double[] times(double factor, double[] v) {
    double[] product = new double[v.length];
    for (int block = 0; block < v.length; block += size) {
      for (int i = 0; i < size; i++) {
        double sum = 0;
        for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
          sum += values[k] * v[block + columns[k]];
        }
        product[block + i] = factor * sum;
      }
    }
    return product;
  }

  /**
   * A bound on the growth of the powers of |A|, nearly the same in any units of the variables: the
   * largest row sum after weighting the variables by the first few terms of exp(|A| t).
   */
  double radiusBound() {
    double[] weights = new double[size];
    Arrays.fill(weights, 1);
    double bound = Double.POSITIVE_INFINITY;
    for (int round = 0; round < BALANCING_ROUNDS && bound > 0; round++) {
      double[] image = absoluteTimes(weights);
      bound = Math.min(bound, Vectors.size(image, weights));
      // The geometric mean of the weights and their image converges where the image alone
      // oscillates.
      for (int i = 0; i < size; i++) {
        weights[i] = image[i] == 0 ? weights[i] / 16 : Math.sqrt(weights[i] * (image[i] / bound));
      }
    }
    return bound;
  }

  private double[] absoluteTimes(double[] v) {
    double[] product = new double[size];
    for (int i = 0; i < size; i++) {
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        product[i] += Math.abs(values[k]) * v[columns[k]];
      }
    }
    return product;
  }
}
