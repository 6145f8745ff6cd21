package org.saltus.integration;

import org.osgi.annotation.versioning.ProviderType;
import org.saltus.SparseMatrix;

/** A smooth differential equation x' = f(t, x). One thread uses it at a time. */
@ProviderType
public interface SmoothSystem {
  /** The length of x. */
  int dimension();

  /** Writes f(t, x) to {@code out}. It may be infinite or NaN at a trial point. */
  void derivative(double time, double[] x, double[] out);

  /**
   * The size of the Jacobian. Where it is less than the dimension, x is several vectors of this
   * length, one after another, that obey the same linear equation.
   */
  int blockSize();

  /** Writes the Jacobian of one block to {@code out}. */
  void jacobian(double time, double[] x, double[][] out);

  /** The same without its zeros. */
  default SparseMatrix sparseJacobian(double time, double[] x) {
    double[][] dense = new double[blockSize()][blockSize()];
    jacobian(time, x, dense);
    return SparseMatrix.of(dense);
  }

  /** Whether f is A x + b with constant A and b. */
  boolean isAffine();
}
