package org.saltus.integrator.affine;

import java.util.Arrays;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Vectors;

/** How fast the powers of a matrix can grow. */
final class Radius {
  private static final int BALANCING_ROUNDS = 6;

  private Radius() {}

  /**
   * A bound on the growth of the powers of |A|, nearly the same in any units of the variables: the
   * largest row sum after weighting the variables by the first few terms of exp(|A| t).
   */
  static double bound(SparseMatrix a) {
    double[] weights = new double[a.rows()];
    double[] image = new double[a.rows()];
    Arrays.fill(weights, 1);
    double bound = Double.POSITIVE_INFINITY;
    for (int round = 0; round < BALANCING_ROUNDS && bound > 0; round++) {
      for (int i = 0; i < image.length; i++) {
        image[i] = a.absoluteDot(i, weights);
      }
      bound = Math.min(bound, Vectors.size(image, weights));
      // The geometric mean of the weights and their image converges where the image alone
      // oscillates.
      for (int i = 0; i < image.length; i++) {
        weights[i] = image[i] == 0 ? weights[i] / 16 : Math.sqrt(weights[i] * (image[i] / bound));
      }
    }
    return bound;
  }
}
