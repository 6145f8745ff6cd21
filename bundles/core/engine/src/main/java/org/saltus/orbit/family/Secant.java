package org.saltus.orbit.family;

import java.util.ArrayList;
import java.util.List;
import org.saltus.numerics.Vectors;

/**
 * Broyden's updates of a derivative that is not renewed, in the recursive form of Deuflhard's
 * "Newton Methods for Nonlinear Problems", section 2.1.4. They make its corrections converge faster
 * than linearly.
 */
final class Secant {
  private final List<double[]> taken = new ArrayList<>();

  /**
   * The correction to take, given that of the derivative itself. Every earlier one must have been
   * taken.
   */
  double[] improved(double[] plain) {
    double[] change = plain.clone();
    for (int k = 1; k < taken.size(); k++) {
      Vectors.add(change, share(change, taken.get(k - 1)), taken.get(k));
    }
    double repeated = taken.isEmpty() ? 0 : share(change, taken.get(taken.size() - 1));
    if (Math.abs(repeated) < Corrector.MOST_REPEATED) {
      change = Vectors.times(1 / (1 - repeated), change);
    } else {
      taken.clear();
      change = plain;
    }
    taken.add(change);
    return change;
  }

  private static double share(double[] vector, double[] of) {
    return Vectors.dot(vector, of) / Vectors.dot(of, of);
  }
}
