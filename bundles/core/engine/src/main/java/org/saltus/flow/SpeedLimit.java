package org.saltus.flow;

import org.saltus.numerics.Vectors;

/**
 * Time, rescaled on the way up a steep spike. The field F becomes cF, with c = min(1, Vₖ/|Fₖ|) for
 * the variable k that is furthest over its limit V. Orbits stay the same. The limit is so high that
 * the time spent at it is far below the rounding of a period, and F itself may then overflow.
 */
final class SpeedLimit {
  /** Beside a variable that is this many times faster, another stands still. */
  private static final double OUTRUN = 1e100;

  private final double[] limit;

  private SpeedLimit(double[] limit) {
    this.limit = limit;
  }

  /** The limit that this field just reaches, for variables of this scale. */
  static SpeedLimit reachedBy(double[] field, double[] scale) {
    return new SpeedLimit(Vectors.times(Vectors.size(field, scale), scale));
  }

  boolean slows(double[] field) {
    return !(Vectors.size(field, limit) < 1);
  }

  /** Turns F into cF. */
  void slow(double[] field) {
    int k = fastest(field);
    double excess = Math.abs(field[k]) / limit[k];
    for (int i = 0; i < field.length && excess > 1; i++) {
      field[i] = i == k ? Math.copySign(limit[k], field[k]) : field[i] / excess;
    }
  }

  /** Turns a derivative D of F, with a row for each variable, into that of cF: c(D - F Dₖ/Fₖ). */
  void slowDerivative(double[] field, double[][] derivative) {
    int k = fastest(field);
    double excess = Math.abs(field[k]) / limit[k];
    for (int j = 0; j < derivative[k].length && excess > 1; j++) {
      double growth = derivative[k][j] / field[k];
      for (int i = 0; i < field.length; i++) {
        boolean still = Math.abs(field[i]) / limit[i] < excess / OUTRUN;
        derivative[i][j] =
            i == k || (still && excess > OUTRUN)
                ? 0
                : (derivative[i][j] - field[i] * growth) / excess;
      }
    }
  }

  private int fastest(double[] field) {
    int fastest = 0;
    for (int i = 1; i < field.length; i++) {
      fastest =
          Math.abs(field[i]) / limit[i] > Math.abs(field[fastest]) / limit[fastest] ? i : fastest;
    }
    return fastest;
  }
}
