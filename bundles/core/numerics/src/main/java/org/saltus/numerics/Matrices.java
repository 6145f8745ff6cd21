package org.saltus.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.saltus.SparseMatrix;

/** Dense matrices as arrays of rows. Factorisations are Hipparchus'. */
public final class Matrices {
  private static final int POWER_ITERATIONS = 16;

  private Matrices() {}

  /**
   * A matrix of zeros. Made row by row, it spares the slow call into the JVM that two dimensions
   * take.
   */
  public static double[][] zeros(int rows, int columns) {
    double[][] zeros = new double[rows][];
    for (int i = 0; i < rows; i++) {
      zeros[i] = new double[columns];
    }
    return zeros;
  }

  /** The identity. */
  public static double[][] identity(int n) {
    double[][] identity = zeros(n, n);
    for (int i = 0; i < n; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  /** The product a b. Zeros of a cost nothing. */
  public static double[][] product(double[][] a, double[][] b) {
    double[][] product = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      product[i] = transposeTimes(b, a[i]);
    }
    return product;
  }

  /** The product a v. */
  public static double[] times(double[][] a, double[] v) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = Vectors.dot(a[i], v);
    }
    return product;
  }

  /** The product a v, for a square matrix. */
  public static double[] times(SparseMatrix a, double[] v) {
    double[] product = new double[v.length];
    a.times(1, v, product);
    return product;
  }

  /** The product aᵀ v, for a square matrix. */
  public static double[] transposeTimes(SparseMatrix a, double[] v) {
    double[] product = new double[v.length];
    a.transposeTimes(1, v, product);
    return product;
  }

  /** The sum of the diagonal. */
  public static double trace(SparseMatrix a) {
    double sum = 0;
    for (int i = 0; i < a.rows(); i++) {
      sum += a.get(i, i);
    }
    return sum;
  }

  /** The product aᵀ v. */
  public static double[] transposeTimes(double[][] a, double[] v) {
    double[] product = new double[a.length == 0 ? 0 : a[0].length];
    for (int i = 0; i < a.length; i++) {
      if (v[i] != 0) {
        Vectors.add(product, v[i], a[i]);
      }
    }
    return product;
  }

  /** The transpose. */
  public static double[][] transpose(double[][] a) {
    double[][] transpose = zeros(a.length == 0 ? 0 : a[0].length, a.length);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a[i].length; j++) {
        transpose[j][i] = a[i][j];
      }
    }
    return transpose;
  }

  /** Adds factor u vᵀ to a, in place. */
  public static void addOuter(double[][] a, double factor, double[] u, double[] v) {
    for (int i = 0; i < a.length; i++) {
      Vectors.add(a[i], factor * u[i], v);
    }
  }

  /** The matrix shift I - a. */
  public static double[][] subtractedFrom(double shift, double[][] a) {
    double[][] result = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      result[i] = Vectors.times(-1, a[i]);
      result[i][i] += shift;
    }
    return result;
  }

  /** The same linear map, for variables measured in units of {@code scale}. */
  public static double[][] scaled(double[][] a, double[] scale) {
    double[][] scaled = zeros(a.length, a.length);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        scaled[i][j] = a[i][j] * scale[j] / scale[i];
      }
    }
    return scaled;
  }

  /** The largest modulus of an entry; NaN if any is. */
  public static double largest(double[][] a) {
    double largest = 0;
    for (double[] row : a) {
      largest = Math.max(largest, Vectors.largest(row));
    }
    return largest;
  }

  /**
   * The solution X of a X = b. It is empty if a pivot is below {@code smallestPivot} once rows and
   * columns have size 1, a test that no choice of units can fool.
   */
  public static Optional<double[][]> solve(double[][] a, double[][] b, double smallestPivot) {
    int n = a.length;
    double[][] left = new double[n][];
    double[][] right = new double[n][];
    double[] columnSize = new double[n];
    for (int i = 0; i < n; i++) {
      double factor = 1 / powerOfTwo(Vectors.largest(a[i]));
      left[i] = Vectors.times(factor, a[i]);
      right[i] = Vectors.times(factor, b[i]);
      for (int j = 0; j < n; j++) {
        columnSize[j] = Math.max(columnSize[j], Math.abs(left[i][j]));
      }
    }
    if (!Double.isFinite(largest(a)) || !Vectors.isFinite(columnSize)) {
      return Optional.empty();
    }
    Arrays.setAll(columnSize, j -> powerOfTwo(columnSize[j]));
    Arrays.setAll(left, i -> Vectors.quotient(left[i], columnSize));
    var solver =
        new LUDecomposition(new Array2DRowRealMatrix(left, false), smallestPivot).getSolver();
    if (!solver.isNonSingular()) {
      return Optional.empty();
    }
    RealMatrix scaled = solver.solve(new Array2DRowRealMatrix(right, false));
    double[][] solution = new double[n][];
    Arrays.setAll(solution, i -> Vectors.times(1 / columnSize[i], scaled.getRow(i)));
    return Optional.of(solution);
  }

  /** The solution x of a x = b, on the same terms. */
  public static Optional<double[]> solve(double[][] a, double[] b, double smallestPivot) {
    return solve(a, transpose(new double[][] {b}), smallestPivot).map(x -> transpose(x)[0]);
  }

  /** The determinant. */
  public static double determinant(double[][] a) {
    return new LUDecomposition(new Array2DRowRealMatrix(a), Double.MIN_NORMAL).getDeterminant();
  }

  /** As rows, an orthonormal basis of the directions perpendicular to a normal. */
  public static double[][] tangentBasis(double[] normal) {
    // The Householder reflection that takes the normal to its largest axis takes the other axes to
    // it.
    double[] mirror = Vectors.unit(normal);
    int axis = 0;
    for (int i = 1; i < mirror.length; i++) {
      if (Math.abs(mirror[i]) > Math.abs(mirror[axis])) {
        axis = i;
      }
    }
    mirror[axis] += Math.signum(mirror[axis]);
    double[][] reflection = identity(mirror.length);
    addOuter(reflection, -2 / Vectors.dot(mirror, mirror), mirror, mirror);
    List<double[]> basis = new ArrayList<>(Arrays.asList(reflection));
    basis.remove(axis);
    return basis.toArray(double[][]::new);
  }

  /** An estimate of the largest modulus of an eigenvalue, good to a small factor in any units. */
  public static double spectralRadius(SparseMatrix a) {
    double[] v = new double[a.rows()];
    Arrays.setAll(v, i -> 1.5 + Math.sin(1 + 3.0 * i * i));
    double[] image = new double[v.length];
    double logarithm = 0;
    for (int k = 0; k < POWER_ITERATIONS; k++) {
      a.times(1, v, image);
      double growth = Vectors.largest(image);
      if (!(growth > 0 && Double.isFinite(growth))) {
        return growth;
      }
      for (int i = 0; i < v.length; i++) {
        v[i] = 1 / growth * image[i];
      }
      logarithm += k < POWER_ITERATIONS / 2 ? 0 : Math.log(growth);
    }
    return Math.exp(2 * logarithm / POWER_ITERATIONS);
  }

  private static double powerOfTwo(double size) {
    return size == 0 ? 1 : Math.scalb(1.0, Math.getExponent(size));
  }
}
