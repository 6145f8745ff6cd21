package org.saltus.integrator.stiff;

/** The LU factors of λI - J for a complex λ. */
sealed interface ShiftedLu permits DenseLu, SparseLu {
  /**
   * Overwrites each block of a complex vector, with these real and imaginary parts, with the
   * solution for it.
   */
  void solve(double[] x, double[] y);
}
