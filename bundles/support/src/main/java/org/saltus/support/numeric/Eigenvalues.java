package org.saltus.support.numeric;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.HessenbergTransformer;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SchurTransformer;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Eigenvalues, read from the real Schur form, which exists where eigenvectors do not. */
public final class Eigenvalues {
  /** The relative size below which an entry under the diagonal is taken for zero. */
  private static final double DEFLATION = 1e-16;

  private Eigenvalues() {}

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
    double[][] t = schur(new Array2DRowRealMatrix(matrix).scalarMultiply(1 / unit));
    List<Complex> values = new ArrayList<>();
    int i = 0;
    while (i < t.length) {
      boolean block =
          i + 1 < t.length
              && Math.abs(t[i + 1][i])
                  > DEFLATION * (Math.abs(t[i][i]) + Math.abs(t[i + 1][i + 1]));
      if (block) {
        double mean = (t[i][i] + t[i + 1][i + 1]) / 2;
        double half = (t[i][i] - t[i + 1][i + 1]) / 2;
        double discriminant = half * half + t[i + 1][i] * t[i][i + 1];
        double root = Math.sqrt(Math.abs(discriminant));
        Complex offset = discriminant < 0 ? new Complex(0, root) : new Complex(root);
        values.add(offset.add(mean).multiply(unit));
        values.add(offset.negate().add(mean).multiply(unit));
      } else {
        values.add(new Complex(t[i][i] * unit));
      }
      i += block ? 2 : 1;
    }
    values.sort(Comparator.comparingDouble(Complex::norm).reversed());
    return values;
  }

  private static double[][] schur(RealMatrix matrix) {
    if (matrix.getRowDimension() <= 2) {
      return matrix.getData();
    }
    try {
      return new SchurTransformer(new HessenbergTransformer(matrix).getH(), DEFLATION)
          .getT()
          .getData();
    } catch (MathRuntimeException e) {
      throw failure();
    }
  }

  private static SaltusException failure() {
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "The eigenvalues of the linearised flow could not be computed. Try another --tolerance or"
            + " --start.");
  }
}
