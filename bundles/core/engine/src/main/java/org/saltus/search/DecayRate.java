package org.saltus.search;

import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * The slowest decay of a linearisation. The last is remembered, since many starts come to one
 * equilibrium.
 */
final class DecayRate {
  /** Jacobians this near to each other, as a share of their size, are those of one equilibrium. */
  private static final double SAME_JACOBIAN = 1e-12;

  private double[][] last = {};
  private double rate;

  double of(double[][] jacobian) {
    double allowed = SAME_JACOBIAN * Matrices.largest(jacobian);
    if (last.length == 0
        || !IntStream.range(0, last.length)
            .allMatch(i -> Vectors.largest(Vectors.minus(jacobian[i], last[i])) <= allowed)) {
      last = jacobian;
      rate =
          -Eigenvalues.balanced(jacobian).stream()
              .mapToDouble(Complex::getReal)
              .max()
              .orElseThrow();
    }
    return rate;
  }
}
