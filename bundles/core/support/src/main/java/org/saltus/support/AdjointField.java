package org.saltus.support;

/**
 * A smooth map that can apply its transposed Jacobian without forming it. For a small model, making
 * a sparse matrix at every stage of a step costs more than its equations do.
 */
public interface AdjointField {
  /** The product for so many variables and vectors, with these constants. It is for one thread. */
  Product transposeTimes(double[] p, int dimension, int vectors);

  /** The transposed Jacobian at a point, times vectors that lie one after another. */
  @FunctionalInterface
  interface Product {
    /** Writes the products to {@code out}. */
    void at(double[] x, double[] vectors, double[] out);
  }
}
