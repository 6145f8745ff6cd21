package org.saltus.flow;

import org.saltus.SparseMatrix;
import org.saltus.integration.SmoothSystem;

/** A system whose Jacobian is made without its zeros. */
interface SparseSystem extends SmoothSystem {
  @Override
  SparseMatrix sparseJacobian(double time, double[] x);

  @Override
  default void jacobian(double time, double[] x, double[][] out) {
    SparseMatrix sparse = sparseJacobian(time, x);
    for (int i = 0; i < out.length; i++) {
      System.arraycopy(sparse.row(i), 0, out[i], 0, out[i].length);
    }
  }
}
