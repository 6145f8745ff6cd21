package org.saltus.model;

import org.osgi.annotation.versioning.ConsumerType;
import org.saltus.SparseMatrix;

/**
 * A smooth vector function of the variables x and the constants p. The constants are the
 * parameters, followed by the discrete state. The function must stay smooth a little past the
 * boundaries of its mode, be safe to call from several threads, and leave x and p unchanged.
 *
 * <p>Derivatives that are left out are differenced, to about 1e-11 for quantities of order 0.01 and
 * above. A model in smaller units should give its own.
 */
@ConsumerType
@FunctionalInterface
public interface SmoothMap {
  /** Writes every component of the value to {@code out}. */
  void evaluate(double[] x, double[] p, double[] out);

  /** Writes the derivative of component i by variable j to {@code out[i][j]}, zeros included. */
  default void jacobian(double[] x, double[] p, double[][] out) {
    double[] moved = x.clone();
    double[] column = new double[out.length];
    for (int j = 0; j < x.length; j++) {
      Differences.derivative(moved, j, value -> evaluate(moved, p, value), column);
      for (int i = 0; i < out.length; i++) {
        out[i][j] = column[i];
      }
    }
  }

  /**
   * The same derivatives, of so many components, without their zeros. A large model should give its
   * own.
   */
  default SparseMatrix sparseJacobian(double[] x, double[] p, int components) {
    double[][] dense = new double[components][];
    for (int i = 0; i < components; i++) {
      dense[i] = new double[x.length];
    }
    jacobian(x, p, dense);
    return SparseMatrix.of(dense);
  }

  /** Writes the derivative of each component by {@code p[index]} to {@code out}. */
  default void parameterDerivative(double[] x, double[] p, int index, double[] out) {
    double[] moved = p.clone();
    Differences.derivative(moved, index, value -> evaluate(x, moved, value), out);
  }

  /** Whether the function is A x + b, with A and b depending on p alone. */
  default boolean isAffine() {
    return false;
  }

  /**
   * What a step must watch so as not to pass over a narrow bump unseen: the argument of each exp,
   * tanh and the like, always in one order. Each is scaled so that its function changes e-fold per
   * unit at most, and is flat beyond ±40. One that is NaN is not watched.
   */
  default double[] features(double[] x, double[] p) {
    return new double[0];
  }
}
