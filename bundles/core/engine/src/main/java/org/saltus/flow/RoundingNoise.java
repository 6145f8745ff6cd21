package org.saltus.flow;

import java.util.Arrays;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Vectors;

/**
 * Finds the variables that are zero by cancellation, as the difference of two synchronous cells is.
 * Their rates are then the rounding errors of far larger terms, which the Jacobian need not show,
 * and steps would shrink without end to follow that.
 */
final class RoundingNoise {
  /** The probes lie this share of each size apart: curvature is then far below rounding. */
  private static final double APART = 1e-10;

  private static final int PROBES = 3;

  /** Noise matters to a variable once it is this share of its size. */
  private static final double MATTERS = 1e3 * Math.ulp(1.0);

  private RoundingNoise() {}

  /**
   * For each such variable, how far rounding moves it; 0 for the others.
   *
   * @param rate for each variable, the reciprocal of the time over which it sums its errors
   */
  static double[] of(Position position, SparseMatrix jacobian, double[] size, double[] rate) {
    double[] own = ofRates(position, size);
    double[] noise = new double[size.length];
    // Noise passes on to the small variables that a noisy one drives.
    for (boolean spreads = true; spreads; ) {
      spreads = false;
      for (int i = 0; i < size.length; i++) {
        double moved = noise[i] > 0 ? 0 : (own[i] + jacobian.absoluteDot(i, noise)) / rate[i];
        if (moved > MATTERS * size[i] && Double.isFinite(moved)) {
          noise[i] = moved;
          spreads = true;
        }
      }
    }
    return noise;
  }

  /** The second differences of the field over a tiny distance, which are its rounding errors. */
  private static double[] ofRates(Position position, double[] size) {
    Regime regime = position.regime();
    double[] noise = new double[size.length];
    double[] middle = position.x().clone();
    // A variable that has died is lost in every sum, and would leave nothing to round.
    Arrays.setAll(
        middle,
        i ->
            Math.abs(middle[i]) < SmallVariables.SMALL * size[i]
                ? Math.copySign(SmallVariables.SMALL * size[i], middle[i])
                : middle[i]);
    for (int k = 1; k <= PROBES; k++) {
      double[] step = Vectors.times(APART * Math.sqrt(k), size);
      double[] ends =
          Vectors.plus(
              regime.field(Vectors.plus(middle, 1, step)),
              1,
              regime.field(Vectors.minus(middle, step)));
      double[] bend = Vectors.plus(ends, -2, regime.field(middle));
      Arrays.setAll(noise, i -> Math.max(noise[i], Math.abs(bend[i]) / 2));
    }
    return noise;
  }
}
