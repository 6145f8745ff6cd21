package org.saltus.integrator.stiff;

import java.util.Arrays;
import java.util.Collections;
import org.hipparchus.complex.Complex;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Vectors;

/**
 * The factors of a small or full matrix, with partial pivoting. Hipparchus' complex LU allocates an
 * object for every operation.
 */
final class DenseLu implements ShiftedLu {
  private final double[][] re;
  private final double[][] im;
  private final int[] pivots;

  DenseLu(Complex shift, SparseMatrix jacobian) {
    int n = jacobian.rows();
    re = new double[n][];
    im = new double[n][n];
    pivots = new int[n];
    for (int i = 0; i < n; i++) {
      re[i] = Vectors.times(-1, jacobian.row(i));
      re[i][i] += shift.getReal();
      im[i][i] = shift.getImaginary();
    }
    for (int k = 0; k < n; k++) {
      pivot(k);
      for (int i = k + 1; i < n; i++) {
        if (re[i][k] != 0 || im[i][k] != 0) {
          eliminate(i, k);
        }
      }
    }
  }

  /** Brings the largest entry of the column to the diagonal, and stores its reciprocal there. */
  private void pivot(int k) {
    int best = k;
    for (int i = k + 1; i < re.length; i++) {
      if (Math.abs(re[i][k]) + Math.abs(im[i][k]) > Math.abs(re[best][k]) + Math.abs(im[best][k])) {
        best = i;
      }
    }
    pivots[k] = best;
    Collections.swap(Arrays.asList(re), k, best);
    Collections.swap(Arrays.asList(im), k, best);
    Complex reciprocal = new Complex(re[k][k], im[k][k]).reciprocal();
    re[k][k] = reciprocal.getReal();
    im[k][k] = reciprocal.getImaginary();
  }

  private void eliminate(int i, int k) {
    double a = re[i][k] * re[k][k] - im[i][k] * im[k][k];
    double b = re[i][k] * im[k][k] + im[i][k] * re[k][k];
    re[i][k] = a;
    im[i][k] = b;
    for (int j = k + 1; j < re.length; j++) {
      re[i][j] -= a * re[k][j] - b * im[k][j];
      im[i][j] -= a * im[k][j] + b * re[k][j];
    }
  }

  @Override
  public void solve(double[] x, double[] y) {
    int n = re.length;
    for (int block = 0; block < x.length; block += n) {
      for (int i = 0; i < n; i++) {
        swap(x, block + i, block + pivots[i]);
        swap(y, block + i, block + pivots[i]);
        subtractRow(i, 0, i, x, y, block);
      }
      for (int i = n - 1; i >= 0; i--) {
        subtractRow(i, i + 1, n, x, y, block);
        double real = x[block + i] * re[i][i] - y[block + i] * im[i][i];
        y[block + i] = x[block + i] * im[i][i] + y[block + i] * re[i][i];
        x[block + i] = real;
      }
    }
  }

  private void subtractRow(int i, int from, int to, double[] x, double[] y, int block) {
    double[] real = re[i];
    double[] imaginary = im[i];
    double a = x[block + i];
    double b = y[block + i];
    for (int j = from; j < to; j++) {
      a -= real[j] * x[block + j] - imaginary[j] * y[block + j];
      b -= real[j] * y[block + j] + imaginary[j] * x[block + j];
    }
    x[block + i] = a;
    y[block + i] = b;
  }

  private static void swap(double[] v, int i, int j) {
    double kept = v[i];
    v[i] = v[j];
    v[j] = kept;
  }
}
