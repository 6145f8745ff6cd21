package org.saltus.flow;

import java.util.Arrays;
import org.saltus.support.numeric.Matrices;
import org.saltus.support.numeric.Vectors;

/**
 * The sizes against which errors and distances are measured, so that units never matter.
 *
 * @param size for each variable, its typical largest modulus; positive
 * @param floor for each variable, the modulus below which its error counts as absolute
 */
public record Scale(double[] size, double[] floor) {
  /**
   * A variable that passes through zero keeps its relative accuracy down to this share of its size.
   */
  private static final double USUAL_FLOOR = 1e-3;

  /**
   * One that lingers near zero, as at a saddle or between fast jumps, keeps it down to this share.
   */
  private static final double LOWEST_FLOOR = 1e-11;

  /** A variable cannot be known better than this share of the terms that drive it. */
  private static final double SHARE_OF_INPUT = 1e-4;

  /**
   * A first guess, from one point. A variable at zero gets the size that the flow soon gives it.
   */
  public static Scale atStart(double[] x, double[] field, double[][] jacobian) {
    double[] size = new double[x.length];
    double rate = Matrices.spectralRadius(jacobian);
    for (int i = 0; i < x.length; i++) {
      size[i] = Math.abs(x[i]);
      rate = x[i] == 0 ? rate : Math.max(rate, Math.abs(field[i] / x[i]));
    }
    boolean changed = rate > 0;
    while (changed) {
      changed = false;
      for (int i = 0; i < x.length; i++) {
        double reach =
            size[i] > 0 ? 0 : (Math.abs(field[i]) + Vectors.absoluteDot(jacobian[i], size)) / rate;
        if (reach > 0 && Double.isFinite(reach)) {
          size[i] = reach;
          changed = true;
        }
      }
    }
    double fallback = Vectors.largest(size) > 0 ? Vectors.largest(size) : 1;
    Arrays.setAll(size, i -> size[i] > 0 ? size[i] : fallback);
    return new Scale(size, Vectors.times(USUAL_FLOOR, size));
  }

  /** The scale measured on a stretch of trajectory, but no smaller than {@code least}. */
  public Scale measured(Extent extent, double[] least, double[][] jacobian) {
    double[] measured = extent.largest();
    double[] newSize = new double[size.length];
    double[] newFloor = new double[size.length];
    for (int i = 0; i < size.length; i++) {
      double input =
          SHARE_OF_INPUT
              * Vectors.absoluteDot(jacobian[i], measured)
              / Math.max(
                  Math.abs(jacobian[i][i]), Matrices.largest(jacobian) > 0 ? extent.pace() : 1);
      double found =
          Math.max(
              Math.max(measured[i], least[i]),
              Double.isFinite(input) && measured[i] < SHARE_OF_INPUT * input ? input : 0);
      newSize[i] = found > Math.sqrt(Double.MIN_NORMAL) ? found : size[i];
      double nearest = measured[i] == newSize[i] ? extent.usualLeast(i) : 0;
      newFloor[i] =
          nearest > 0
              ? Math.max(LOWEST_FLOOR * newSize[i], Math.min(nearest, USUAL_FLOOR * newSize[i]))
              : USUAL_FLOOR * newSize[i];
    }
    return new Scale(newSize, newFloor);
  }

  /** This scale, enlarged if need be to hold a point. */
  Scale holding(double[] x) {
    if (Vectors.size(x, size) <= 2) {
      return this;
    }
    double[] larger = new double[x.length];
    Arrays.setAll(larger, i -> Math.max(size[i], Math.abs(x[i])));
    return new Scale(larger, Vectors.product(floor, Vectors.quotient(larger, size)));
  }
}
