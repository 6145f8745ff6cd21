package org.saltus.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.HessenbergTransformer;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Interruption;

/**
 * Eigenvalues, by the QR algorithm. The Hessenberg form is Hipparchus'; its own iteration gives up
 * on the graded and repeated multipliers of a ring.
 */
public final class Eigenvalues {

  private static final int MOST_SWEEPS = 50;

  /** Every so many steps without a split, the shift is changed, and the test for zero eased. */
  private static final int PATIENCE = 10;

  private static final int MOST_STEPS = 300;

  private Eigenvalues() {}

  /**
   * The eigenvalues of a matrix in arbitrary units, which Parlett and Reinsch's balancing removes
   * first.
   */
  public static List<Complex> balanced(double[][] matrix) {
    double[][] a = Matrices.transpose(Matrices.transpose(matrix));
    boolean changed = Double.isFinite(Matrices.largest(a));
    for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
      changed = false;
      for (int i = 0; i < a.length; i++) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < a.length; j++) {
          row += Math.abs(a[i][j]);
          column += Math.abs(a[j][i]);
        }
        int power = row == 0 || column == 0 ? 0 : Math.getExponent(row / column) / 2;
        changed |= power != 0;
        for (int j = 0; j < a.length && power != 0; j++) {
          a[i][j] = Math.scalb(a[i][j], -power);
          a[j][i] = Math.scalb(a[j][i], power);
        }
      }
    }
    return of(a);
  }

  /** The eigenvalues, falling in modulus. */
  public static List<Complex> of(double[][] matrix) {
    double size = Matrices.largest(matrix);
    if (size == 0) {
      return Collections.nCopies(matrix.length, Complex.ZERO);
    }
    if (!Double.isFinite(size)) {
      throw failure();
    }
    double unit = Math.max(Double.MIN_NORMAL, Math.scalb(1.0, Math.getExponent(size)));
    double[][] scaled = new double[matrix.length][];
    Arrays.setAll(scaled, i -> Vectors.times(1 / unit, matrix[i]));
    double[][] h =
        matrix.length <= 2
            ? scaled
            : new HessenbergTransformer(new Array2DRowRealMatrix(scaled, false)).getH().getData();
    List<Complex> values = new ArrayList<>();
    for (int last = h.length - 1, steps = 0; last >= 0; ) {
      int first = last;
      while (first > 0 && !splits(h, first, steps)) {
        first--;
      }
      if (last - first < 2) {
        values.addAll(first == last ? List.of(new Complex(h[last][last])) : ofBlock(h, first));
        last = first - 1;
        steps = 0;
      } else if (++steps > MOST_STEPS) {
        throw failure();
      } else {
        step(h, first, last, bulge(h, first, last, steps));
      }
    }
    values.replaceAll(value -> value.multiply(unit));
    values.sort(Comparator.comparingDouble(Complex::norm).reversed());
    return values;
  }

  private static boolean splits(double[][] h, int row, int steps) {
    double beside = Math.abs(h[row][row]) + Math.abs(h[row - 1][row - 1]);
    if (Math.abs(h[row][row - 1])
        <= Math.ulp(1.0)
            * (steps < PATIENCE ? beside : Math.max(beside, steps / (double) PATIENCE))) {
      h[row][row - 1] = 0;
    }
    return h[row][row - 1] == 0;
  }

  private static List<Complex> ofBlock(double[][] h, int i) {
    double mean = (h[i][i] + h[i + 1][i + 1]) / 2;
    double half = (h[i][i] - h[i + 1][i + 1]) / 2;
    double discriminant = half * half + h[i + 1][i] * h[i][i + 1];
    double root = Math.sqrt(Math.abs(discriminant));
    Complex offset = discriminant < 0 ? new Complex(0, root) : new Complex(root);
    return List.of(offset.add(mean), offset.negate().add(mean));
  }

  /**
   * The first column of (H - s)(H - s'), for the shifts s and s' of the next step. They are the
   * eigenvalues of the last 2 by 2 block or, if those are real, Wilkinson's shift twice: two real
   * shifts would nearly annul a matrix that has both eigenvalues twice, and so separate nothing.
   */
  private static double[] bulge(double[][] h, int first, int last, int steps) {
    // Differences from the diagonal keep their digits in a cluster.
    double a = h[first][first] - h[last - 1][last - 1];
    double b = h[first][first] - h[last][last];
    double product = h[last][last - 1] * h[last - 1][last];
    double half = (h[last - 1][last - 1] - h[last][last]) / 2;
    if (product != 0 && half * half + product >= 0) {
      b += product / (half + Math.copySign(Math.sqrt(half * half + product), half));
      a = b;
      product = 0;
    }
    if (steps % PATIENCE == 0) {
      // Shifts that lie midway between eigenvalues favour none. They are moved by the width of a
      // cluster, and the next time by that of the whole block.
      double offset =
          Math.abs(h[last - 1][last - 2])
              + (steps % (2 * PATIENCE) == 0 ? Math.abs(h[last][last - 1]) : 0);
      a -= offset;
      b -= offset;
    }
    double below = h[first + 1][first];
    return new double[] {
      a * b - product + h[first][first + 1] * below,
      below * (a + b + h[first + 1][first + 1] - h[first][first]),
      below * h[first + 2][first + 1]
    };
  }

  /** Francis' double step on the rows from first to last (Golub and Van Loan, section 7.5). */
  private static void step(double[][] h, int first, int last, double[] bulge) {
    Interruption.check();
    double[] v = bulge;
    for (int k = first; k < last; k++) {
      if (k > first) {
        v = new double[Math.min(3, last - k + 1)];
        for (int i = 0; i < v.length; i++) {
          v[i] = h[k + i][k - 1];
        }
      }
      if (Vectors.largest(v) > Double.MIN_NORMAL) {
        double[] mirror = Vectors.unit(v);
        mirror[0] += Math.copySign(1, mirror[0]);
        reflect(h, Vectors.unit(mirror), k, first, last);
      }
    }
  }

  private static void reflect(double[][] h, double[] mirror, int k, int first, int last) {
    for (int j = Math.max(first, k - 1); j <= last; j++) {
      double along = 0;
      for (int i = 0; i < mirror.length; i++) {
        along += 2 * mirror[i] * h[k + i][j];
      }
      for (int i = 0; i < mirror.length; i++) {
        h[k + i][j] -= along * mirror[i];
      }
    }
    for (int row = first; row <= Math.min(last, k + 3); row++) {
      double along = 0;
      for (int i = 0; i < mirror.length; i++) {
        along += 2 * mirror[i] * h[row][k + i];
      }
      for (int i = 0; i < mirror.length; i++) {
        h[row][k + i] -= along * mirror[i];
      }
    }
  }

  private static SaltusException failure() {
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "The eigenvalues of the linearised flow could not be computed. Try another --tolerance or"
            + " --start.");
  }
}
