package org.saltus.integrator.stiff;

import org.hipparchus.complex.Complex;
import org.saltus.SparseMatrix;

/**
 * The factors of a sparse matrix, with the pivots on its diagonal, which no choice of units
 * affects. A poor pivot only slows Newton's method, and a shorter step then makes λ dominate.
 * EJML's sparse LU is real, and has no order that limits the fill.
 */
final class SparseLu implements ShiftedLu {
  private final Elimination plan;
  private final boolean real;

  /** The entries, with the reciprocals of the pivots on the diagonal. */
  private final double[] re;

  private final double[] im;

  /** One row or right-hand side, by turns. */
  private final double[] workRe;

  private final double[] workIm;

  SparseLu(Complex shift, SparseMatrix jacobian, Elimination plan) {
    this.plan = plan;
    real = shift.isReal();
    int[] columns = plan.columns;
    re = new double[columns.length];
    im = new double[columns.length];
    workRe = new double[jacobian.rows()];
    workIm = new double[jacobian.rows()];
    for (int i = 0; i < workRe.length; i++) {
      for (int k = jacobian.start(plan.order[i]); k < jacobian.start(plan.order[i] + 1); k++) {
        workRe[plan.turn[jacobian.column(k)]] = -jacobian.value(k);
      }
      workRe[i] += shift.getReal();
      workIm[i] = shift.getImaginary();
      for (int k = plan.starts[i]; k < plan.diagonal[i]; k++) {
        eliminate(columns[k]);
      }
      double larger = Math.abs(workRe[i]) + Math.abs(workIm[i]);
      double square = workRe[i] / larger * workRe[i] + workIm[i] / larger * workIm[i];
      workRe[i] = workRe[i] / larger / square;
      workIm[i] = -workIm[i] / larger / square;
      for (int k = plan.starts[i]; k < plan.starts[i + 1]; k++) {
        re[k] = workRe[columns[k]];
        im[k] = workIm[columns[k]];
        workRe[columns[k]] = 0;
        workIm[columns[k]] = 0;
      }
    }
  }

  /**
   * Takes a multiple of an earlier row from the one at work, and leaves the multiplier in its
   * place.
   */
  private void eliminate(int row) {
    divideByPivot(row);
    double a = workRe[row];
    double b = workIm[row];
    // The plan is symmetric, so many of its entries are 0 for a matrix that is not.
    if (a == 0 && b == 0) {
      return;
    }
    int[] columns = plan.columns;
    int end = plan.starts[row + 1];
    if (real) {
      for (int k = plan.diagonal[row] + 1; k < end; k++) {
        workRe[columns[k]] -= a * re[k];
      }
      return;
    }
    for (int k = plan.diagonal[row] + 1; k < end; k++) {
      int j = columns[k];
      double u = re[k];
      double v = im[k];
      workRe[j] -= a * u - b * v;
      workIm[j] -= a * v + b * u;
    }
  }

  private void divideByPivot(int row) {
    int pivot = plan.diagonal[row];
    double quotient = workRe[row] * re[pivot] - workIm[row] * im[pivot];
    workIm[row] = workRe[row] * im[pivot] + workIm[row] * re[pivot];
    workRe[row] = quotient;
  }

  @Override
  public void solve(double[] x, double[] y) {
    int n = workRe.length;
    for (int block = 0; block < x.length; block += n) {
      for (int i = 0; i < n; i++) {
        subtract(
            i,
            x[block + plan.order[i]],
            y[block + plan.order[i]],
            plan.starts[i],
            plan.diagonal[i]);
      }
      for (int i = n - 1; i >= 0; i--) {
        subtract(i, workRe[i], workIm[i], plan.diagonal[i] + 1, plan.starts[i + 1]);
        divideByPivot(i);
        x[block + plan.order[i]] = workRe[i];
        y[block + plan.order[i]] = workIm[i];
      }
    }
  }

  private void subtract(int row, double x, double y, int from, int to) {
    double a = x;
    double b = y;
    for (int k = from; k < to; k++) {
      int j = plan.columns[k];
      a -= re[k] * workRe[j] - im[k] * workIm[j];
      b -= re[k] * workIm[j] + im[k] * workRe[j];
    }
    workRe[row] = a;
    workIm[row] = b;
  }
}
