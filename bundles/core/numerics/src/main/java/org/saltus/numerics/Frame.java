package org.saltus.numerics;

import java.util.SplittableRandom;

/**
 * Orthonormal axes for some vectors, in their order: a QR factorisation that keeps each vector's
 * relative accuracy.
 *
 * @param axes as many as there were vectors
 * @param parts upper triangular: the part of vector j along axis i
 */
public record Frame(double[][] axes, double[][] parts) {
  /** What is left of a vector below this share is rounding, and has no direction. */
  private static final double ROUNDING = 1e-15;

  /**
   * Gram and Schmidt's frame. A vector that adds no direction gets an axis that the earlier ones
   * lack.
   */
  public static Frame of(double[][] vectors) {
    double[][] axes = new double[vectors.length][];
    double[][] parts = Matrices.zeros(vectors.length, vectors.length);
    for (int j = 0; j < vectors.length; j++) {
      double[] rest = vectors[j].clone();
      double[] along = remove(rest, axes, j);
      for (int i = 0; i < j; i++) {
        parts[i][j] = along[i];
      }
      if (Vectors.largest(rest)
          > Math.max(Double.MIN_NORMAL, ROUNDING * Vectors.largest(vectors[j]))) {
        axes[j] = Vectors.unit(rest);
        parts[j][j] = Vectors.dot(axes[j], rest);
      } else {
        rest = new SplittableRandom(j).doubles(rest.length, -1, 1).toArray();
        remove(rest, axes, j);
        axes[j] = Vectors.unit(rest);
      }
    }
    return new Frame(axes, parts);
  }

  /** So many axes in no special position, the same every time. */
  public static double[][] generic(int count, int dimension) {
    return of(Matrices.zeros(count, dimension)).axes();
  }

  /** Twice over, since the first pass leaves the rounding of what it took away. */
  private static double[] remove(double[] vector, double[][] axes, int count) {
    double[] along = new double[count];
    for (int pass = 0; pass < 2 * count; pass++) {
      double part = Vectors.dot(axes[pass % count], vector);
      Vectors.add(vector, -part, axes[pass % count]);
      along[pass % count] += part;
    }
    return along;
  }
}
