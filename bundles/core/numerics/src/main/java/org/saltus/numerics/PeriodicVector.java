package org.saltus.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * An eigenvector of a product of triangular factors, as each factor finds it. Its part along its
 * own cluster is carried forwards. Its part along the slower axes would grow that way, so it is
 * carried backwards.
 */
public final class PeriodicVector {
  /**
   * The shift of inverse iteration is this far from the eigenvalue, so that it can be solved for.
   */
  private static final double OFF = 1e-13;

  private final List<double[][]> axes;
  private final List<double[][]> factors;
  private final int from;
  private final int to;

  /**
   * Before each factor and after the last: the real and the imaginary part, with the logarithm of
   * their size.
   */
  private final double[][][] parts;

  private final double[] logarithms;

  /** The root's cluster, multiplied out, is {@code block}, whose eigenvalue is {@code value}. */
  PeriodicVector(
      List<double[][]> axes,
      List<double[][]> factors,
      PeriodicSchur.Root root,
      double[][] block,
      Complex value) {
    this.axes = axes;
    this.factors = factors;
    from = root.from();
    to = root.to();
    int count = factors.size();
    parts = new double[count + 1][2][to];
    logarithms = new double[count + 1];
    double[][] own = {Frame.generic(1, to - from)[0], new double[to - from]};
    double angle = root.logarithm().getImaginary();
    Complex shift = angle == Math.PI ? new Complex(value.getReal()) : value;
    for (int pass = 0; pass < 3; pass++) {
      own = solved(block, shift.multiply(1 + OFF), own);
      own = times(1 / Matrices.largest(own), own);
    }
    for (int part = 0; part < 2; part++) {
      System.arraycopy(own[part], 0, parts[0][part], from, to - from);
    }
    for (int k = 0; k < count; k++) {
      for (int part = 0; part < 2; part++) {
        for (int i = from; i < to; i++) {
          parts[k + 1][part][i] = dot(factors.get(k)[i], parts[k][part], from, to);
        }
      }
      double size = Matrices.largest(parts[k + 1]);
      parts[k + 1] = times(1 / size, parts[k + 1]);
      logarithms[k + 1] = logarithms[k] + Math.log(size);
    }
    if (from > 0) {
      addSlower(root.logarithm());
    }
  }

  /**
   * Backwards, the slower part at the start is B u + b of that at the end, which is the multiplier
   * times it.
   */
  private void addSlower(Complex logarithm) {
    int count = factors.size();
    double[][] offset = {back(new double[from], 0), back(new double[from], 1)};
    double[][] carried =
        Matrices.transpose(
            Stream.of(Matrices.identity(from))
                .map(axis -> back(axis, -1))
                .toArray(double[][]::new));
    Complex turn =
        logarithm.getImaginary() == Math.PI
            ? new Complex(-Math.exp(logarithm.getReal() - logarithms[count]))
            : logarithm.subtract(logarithms[count]).exp();
    double[][] end = solved(carried, turn.reciprocal(), offset);
    for (int part = 0; part < 2; part++) {
      System.arraycopy(end[part], 0, parts[count][part], 0, from);
      back(end[part], part);
    }
  }

  /**
   * Carries a slower part back to the start, beside the real or imaginary part of the cluster's, or
   * for -1 alone.
   */
  private double[] back(double[] end, int part) {
    double[] later = end;
    for (int k = factors.size() - 1; k >= 0; k--) {
      double[][] factor = factors.get(k);
      double[] right = Vectors.times(Math.exp(logarithms[k + 1] - logarithms[k]), later);
      for (int i = 0; i < from && part >= 0; i++) {
        right[i] -= dot(factor[i], parts[k][part], from, to);
      }
      later = k == factors.size() - 1 ? closed(factor, right) : substituted(factor, right);
      if (part >= 0) {
        System.arraycopy(later, 0, parts[k][part], 0, from);
      }
    }
    return later;
  }

  /** The last factor only turns the axes, so its transpose undoes it. */
  private double[] closed(double[][] turn, double[] right) {
    return Arrays.copyOf(Matrices.transposeTimes(Arrays.copyOf(turn, from), right), from);
  }

  private double[] substituted(double[][] triangle, double[] right) {
    for (int i = from - 1; i >= 0; i--) {
      right[i] = (right[i] - dot(triangle[i], right, i + 1, from)) / triangle[i][i];
    }
    return right;
  }

  private static double dot(double[] a, double[] b, int first, int end) {
    double sum = 0;
    for (int j = first; j < end; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  private static double[][] times(double factor, double[][] vectors) {
    return Stream.of(vectors).map(vector -> Vectors.times(factor, vector)).toArray(double[][]::new);
  }

  /** The complex x with (shift - a) x = right; NaN if there is none. */
  private static double[][] solved(double[][] a, Complex shift, double[][] right) {
    int n = a.length;
    double[][] real = Matrices.subtractedFrom(shift.getReal(), a);
    double[][] whole = new double[2 * n][];
    for (int i = 0; i < n; i++) {
      whole[i] = Arrays.copyOf(real[i], 2 * n);
      whole[i][n + i] = -shift.getImaginary();
      whole[n + i] = Vectors.joined(new double[n], real[i]);
      whole[n + i][i] = shift.getImaginary();
    }
    double[] x =
        Matrices.solve(whole, Vectors.joined(right[0], right[1]), 0)
            .orElseGet(() -> Vectors.times(Double.NaN, new double[2 * n]));
    return new double[][] {Arrays.copyOf(x, n), Arrays.copyOfRange(x, n, 2 * n)};
  }

  private double[] along(int factor, int part) {
    return Matrices.transposeTimes(Arrays.copyOf(axes.get(factor), to), parts[factor][part]);
  }

  /** The real part before the factor of this index, less its size. */
  public double[] re(int factor) {
    return along(factor, 0);
  }

  /** The imaginary part. */
  public double[] im(int factor) {
    return along(factor, 1);
  }

  /** The logarithm of the size that those leave out. */
  public double logarithm(int factor) {
    return logarithms[factor];
  }
}
