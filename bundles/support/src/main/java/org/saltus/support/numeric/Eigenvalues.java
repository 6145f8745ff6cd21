package org.saltus.support.numeric;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.HessenbergTransformer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SchurTransformer;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Eigenvalues, read from the real Schur form, which exists where eigenvectors do not. */
public final class Eigenvalues {
  /**
   * The relative sizes below which an entry under the diagonal is taken for zero. Hipparchus gives
   * up after 100 iterations, as it can on clustered eigenvalues, so coarser ones are tried in turn.
   */
  private static final double[] DEFLATIONS = {0x1p-53, 0x1p-52, 1e-15, 1e-14, 1e-12, 1e-10, 1e-8};

  private static final int MOST_SWEEPS = 50;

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
    double unit = Math.scalb(1.0, Math.getExponent(size));
    RealMatrix scaled = new Array2DRowRealMatrix(matrix).scalarMultiply(1 / unit);
    RealMatrix hessenberg = matrix.length <= 2 ? scaled : new HessenbergTransformer(scaled).getH();
    for (double deflation : DEFLATIONS) {
      // A shift makes the test for zero absolute, which eigenvalues that are all but zero need.
      double shift = deflation == DEFLATIONS[0] ? 0 : 1;
      try {
        RealMatrix shifted =
            hessenberg.add(
                MatrixUtils.createRealIdentityMatrix(matrix.length).scalarMultiply(shift));
        return read(
            matrix.length <= 2
                ? scaled.getData()
                : new SchurTransformer(shifted, deflation).getT().getData(),
            deflation,
            shift,
            unit);
      } catch (MathRuntimeException e) {
        // On to the next.

      }
    }
    throw failure();
  }

  private static List<Complex> read(double[][] t, double deflation, double shift, double unit) {
    List<Complex> values = new ArrayList<>();
    int i = 0;
    while (i < t.length) {
      boolean block =
          i + 1 < t.length
              && Math.abs(t[i + 1][i])
                  > deflation * (Math.abs(t[i][i]) + Math.abs(t[i + 1][i + 1]));
      if (block) {
        double mean = (t[i][i] + t[i + 1][i + 1]) / 2 - shift;
        double half = (t[i][i] - t[i + 1][i + 1]) / 2;
        double discriminant = half * half + t[i + 1][i] * t[i][i + 1];
        double root = Math.sqrt(Math.abs(discriminant));
        Complex offset = discriminant < 0 ? new Complex(0, root) : new Complex(root);
        values.add(offset.add(mean).multiply(unit));
        values.add(offset.negate().add(mean).multiply(unit));
      } else {
        values.add(new Complex((t[i][i] - shift) * unit));
      }
      i += block ? 2 : 1;
    }
    values.sort(Comparator.comparingDouble(Complex::norm).reversed());
    return values;
  }

  private static SaltusException failure() {
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "The eigenvalues of the linearised flow could not be computed. Try another --tolerance or"
            + " --start.");
  }
}
