package org.saltus.integrator.affine;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.integration.Step;
import org.saltus.numerics.Vectors;

/** A short step, as the series of the exponential summed to rounding: a polynomial in time. */
final class SeriesStep implements Step {
  /** With the step's reach, term 32 is below 1e-29 of the first. */
  private static final int MOST_TERMS = 32;

  /** With no more variables than this, it is faster to sum each one's series by itself. */
  private static final int FEW_VARIABLES = 9;

  private static final int MANY_VARIABLES = 30;
  private static final double NEGLIGIBLE = 0x1p-56;

  private final double start;
  private final double end;
  private final Supplier<double[][]> series;

  /** The value at the end, which is asked for most. */
  private final double[] last;

  /**
   * The terms, unless they are many and cheap to make again: those are dropped when memory is
   * short.
   */
  private final double @Nullable [][] kept;

  private volatile @Nullable SoftReference<double[][]> cached;

  SeriesStep(SparseMatrix a, double start, double end, double[] x, double[] slope, double[] floor) {
    this.start = start;
    this.end = end;
    boolean keeps = x.length <= MANY_VARIABLES || a.entries() > MOST_TERMS * x.length;
    kept = keeps ? terms(a, end - start, x, slope, floor) : null;
    series = keeps ? this::terms : () -> terms(a, end - start, x, slope, floor);
    last = new double[x.length];
    sum(1, last);
  }

  private double[][] terms() {
    if (kept != null) {
      return kept;
    }
    SoftReference<double[][]> reference = cached;
    double[][] terms = reference == null ? null : reference.get();
    if (terms == null) {
      terms = series.get();
      cached = new SoftReference<>(terms);
    }
    return terms;
  }

  private static double[][] terms(
      SparseMatrix a, double size, double[] x, double[] slope, double[] floor) {
    double[][] series = new double[MOST_TERMS][];
    series[0] = x;
    series[1] = Vectors.times(size, slope);
    int count = 2;
    int negligible = 0;
    // One small term may be chance, as every other one is in a rotation.
    while (count < MOST_TERMS && negligible < 2) {
      series[count] = new double[x.length];
      a.times(size / count, series[count - 1], series[count]);
      negligible = isNegligible(series[count++], x, floor) ? negligible + 1 : 0;
    }
    return Arrays.copyOf(series, count - negligible);
  }

  private static boolean isNegligible(double[] term, double[] x, double[] floor) {
    for (int i = 0; i < term.length; i++) {
      if (Math.abs(term[i]) > NEGLIGIBLE * (Math.abs(x[i]) + floor[i])) {
        return false;
      }
    }
    return true;
  }

  @Override
  public double start() {
    return start;
  }

  @Override
  public double end() {
    return end;
  }

  @Override
  public void at(double time, double[] out) {
    if (time == end) {
      System.arraycopy(last, 0, out, 0, last.length);
    } else {
      sum((time - start) / (end - start), out);
    }
  }

  private void sum(double share, double[] out) {
    double[][] terms = terms();
    if (out.length > FEW_VARIABLES) {
      System.arraycopy(terms[terms.length - 1], 0, out, 0, out.length);
      for (int k = terms.length - 2; k >= 0; k--) {
        double[] term = terms[k];
        for (int i = 0; i < out.length; i++) {
          out[i] = out[i] * share + term[i];
        }
      }
      return;
    }

    // Two variables, and the odd and even terms of each, since an addition must wait for the last.
    double square = share * share;
    for (int i = 0; i < out.length; i += 2) {
      int j = Math.min(i + 1, out.length - 1);
      int k = terms.length - 1;
      double evenOfFirst = k % 2 == 0 ? terms[k][i] : 0;
      double evenOfSecond = k % 2 == 0 ? terms[k--][j] : 0;
      double oddOfFirst = 0;
      double oddOfSecond = 0;
      for (; k > 1; k -= 2) {
        double[] odd = terms[k];
        double[] even = terms[k - 1];
        oddOfFirst = oddOfFirst * square + odd[i];
        oddOfSecond = oddOfSecond * square + odd[j];
        evenOfFirst = evenOfFirst * square + even[i];
        evenOfSecond = evenOfSecond * square + even[j];
      }
      out[i] = terms[0][i] + share * (terms[1][i] + share * (evenOfFirst + share * oddOfFirst));
      out[j] = terms[0][j] + share * (terms[1][j] + share * (evenOfSecond + share * oddOfSecond));
    }
  }
}
