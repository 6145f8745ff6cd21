package org.saltus.flow;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Vectors;

/**
 * Finds the variables that are zero by cancellation, as the difference of two synchronous cells is.
 * Their rates are then the rounding errors of far larger terms, which the Jacobian need not show,
 * and steps would shrink without end to follow that.
 */
final class RoundingNoise {
  /** The probes lie this share of each size apart: curvature is then far below rounding. */
  private static final double APART = 1e-14;

  /** A variable below this share of the largest is probed too, in case it started so small. */
  private static final double TINY = 1e-7;

  /**
   * A variable that has died is lost in every sum, so it is probed at these multiples of its size
   * too.
   */
  private static final double[] REVIVED = {1e-3, 1e3, 1e9};

  private static final int PROBES = 3;

  /** Noise matters to a variable once it is this share of its size. */
  private static final double MATTERS = 1e3 * Math.ulp(1.0);

  private RoundingNoise() {}

  /**
   * For each such variable, how far rounding moves it; 0 for the others.
   *
   * @param largest the largest modulus that each variable has had of late
   * @param rate for each variable, the reciprocal of the time over which it sums its errors
   */
  static double[] of(
      Position position, SparseMatrix jacobian, double[] size, double[] largest, double[] rate) {
    double[] own = ofRates(position, size, largest);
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

  private static double[] ofRates(Position position, double[] size, double[] largest) {
    Regime regime = position.regime();
    double[] x = position.x();
    double[] noise = new double[x.length];
    double widest = Vectors.largest(largest);
    IntPredicate hasDied =
        i -> largest[i] < Math.max(SmallVariables.SMALL * size[i], TINY * widest);
    for (int k = 0;
        k < REVIVED.length && IntStream.range(0, x.length).anyMatch(i -> hasDied.test(i));
        k++) {
      double[] revived = x.clone();
      double factor = REVIVED[k];
      Arrays.setAll(revived, i -> hasDied.test(i) ? Math.copySign(factor * size[i], x[i]) : x[i]);
      double[] there = secondDifferences(regime, revived, size);
      SparseMatrix jacobian = regime.jacobian(revived);
      double[] rates = regime.field(revived);
      // Noise that the Jacobian explains is allowed for in the scale already.
      Arrays.setAll(
          noise,
          i ->
              there[i] > MATTERS * (jacobian.absoluteDot(i, revived) + Math.abs(rates[i]))
                  ? Math.max(noise[i], there[i])
                  : noise[i]);
    }
    return noise;
  }

  /** Over a tiny distance, the second differences of the field are its rounding errors. */
  private static double[] secondDifferences(Regime regime, double[] middle, double[] size) {
    double[] noise = new double[size.length];
    double[] centre = regime.field(middle);
    for (int k = 1; k <= PROBES; k++) {
      double[] step = Vectors.times(APART * Math.sqrt(k), size);
      double[] ends =
          Vectors.plus(
              regime.field(Vectors.plus(middle, 1, step)),
              1,
              regime.field(Vectors.minus(middle, step)));
      double[] bend = Vectors.plus(ends, -2, centre);
      Arrays.setAll(noise, i -> Math.max(noise[i], Math.abs(bend[i]) / 2));
    }
    return noise;
  }
}
