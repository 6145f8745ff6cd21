package org.saltus.model;

import java.util.Arrays;
import java.util.function.Consumer;

/** Fourth-order central differences, for derivatives that a model leaves out. */
final class Differences {
  /** About the fifth root of the rounding unit, which balances rounding against truncation. */
  private static final double RELATIVE_STEP = 5e-4;

  /** A quantity that passes through zero is differenced as if it had this size. */
  private static final double SMALLEST_SIZE = 0.1;

  private Differences() {}

  static void derivative(double[] argument, int index, Consumer<double[]> function, double[] out) {
    double centre = argument[index];
    double step =
        Math.scalb(
            1.0, Math.getExponent(RELATIVE_STEP * Math.max(Math.abs(centre), SMALLEST_SIZE)));
    double[] above = new double[out.length];
    double[] below = new double[out.length];
    Arrays.fill(out, 0);
    for (int reach = 1; reach <= 2; reach++) {
      argument[index] = centre + reach * step;
      function.accept(above);
      argument[index] = centre - reach * step;
      function.accept(below);
      double weight = (reach == 1 ? 8 : -1) / (12 * step);
      for (int i = 0; i < out.length; i++) {
        out[i] += weight * (above[i] - below[i]);
      }
    }
    argument[index] = centre;
  }
}
