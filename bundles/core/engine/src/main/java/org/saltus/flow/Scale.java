package org.saltus.flow;

import java.util.Arrays;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * The sizes against which errors and distances are measured, so that units never matter.
 *
 * @param size for each variable, its typical largest modulus; positive
 * @param floor for each variable, the distance from its centre below which its error counts as
 *     absolute
 * @param centre for a variable that stays far from zero beside its range, the middle of that; else
 *     0
 * @param noise for each variable, how much the rounding of those centres, or of terms that cancel,
 *     moves it in one step
 */
public record Scale(double[] size, double[] floor, double[] centre, double[] noise) {
  /** A variable whose range is below this share of its size is measured from its centre. */
  private static final double OFFSET = 0.1;

  /** The error allowed must be this many times the noise, or steps would shrink to chase that. */
  private static final double ABOVE_NOISE = 40;

  /**
   * A variable that passes through zero keeps its relative accuracy down to this share of its size.
   */
  static final double USUAL_FLOOR = 1e-3;

  /**
   * One that lingers near zero, as at a saddle or between fast jumps, keeps it down to this share.
   */
  private static final double LOWEST_FLOOR = 1e-11;

  /** A variable cannot be known better than this share of the terms that drive it. */
  private static final double SHARE_OF_INPUT = 1e-4;

  /** Sound steps are no more than this many to the time of the fastest mode. */
  private static final double CRAWL = 100;

  /**
   * A first guess, from one point. A variable at zero gets the size that the flow soon gives it.
   */
  public static Scale atStart(double[] x, double[] field, SparseMatrix jacobian) {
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
            size[i] > 0 ? 0 : (Math.abs(field[i]) + jacobian.absoluteDot(i, size)) / rate;
        if (reach > 0 && Double.isFinite(reach)) {
          size[i] = reach;
          changed = true;
        }
      }
    }
    double fallback = Vectors.largest(size) > 0 ? Vectors.largest(size) : 1;
    Arrays.setAll(size, i -> size[i] > 0 ? size[i] : fallback);
    return new Scale(
        size, Vectors.times(USUAL_FLOOR, size), new double[x.length], new double[x.length]);
  }

  /**
   * The scale measured on a stretch of trajectory through a position, but no smaller than {@code
   * least}.
   */
  public Scale measured(Extent extent, double[] least, Position position) {
    SparseMatrix jacobian = position.regime().jacobian(position.x());
    double[] measured = extent.largest();
    // Steps that chase noise are far shorter than any rate asks, and must not hide that noise.
    double fastest = Matrices.spectralRadius(jacobian);
    double pace =
        jacobian.largest() == 0
            ? 1
            : fastest > 0 ? Math.min(extent.pace(), CRAWL * fastest) : extent.pace();
    double[] newSize = new double[size.length];
    double[] newFloor = new double[size.length];
    for (int i = 0; i < size.length; i++) {
      double input =
          SHARE_OF_INPUT
              * jacobian.absoluteDot(i, measured)
              / Math.max(Math.abs(jacobian.get(i, i)), pace);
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
    double[] range = extent.range();
    double[] middle = extent.centre();
    Arrays.setAll(
        middle, i -> range[i] < OFFSET * measured[i] && measured[i] == newSize[i] ? middle[i] : 0);
    Arrays.setAll(newFloor, i -> middle[i] == 0 ? newFloor[i] : range[i]);
    double[] rounding = new double[size.length];
    Arrays.setAll(
        rounding,
        i -> {
          double driven =
              jacobian.absoluteDot(i, middle) / Math.max(Math.abs(jacobian.get(i, i)), pace);
          return Math.ulp(1.0)
              * Math.max(Math.abs(middle[i]), Double.isFinite(driven) ? driven : 0);
        });
    double[] rate = new double[size.length];
    Arrays.setAll(rate, i -> Math.max(Math.abs(jacobian.get(i, i)), pace));
    double[] cancelled = RoundingNoise.of(position, jacobian, newSize, measured, rate);
    for (int i = 0; i < size.length; i++) {
      double terms = cancelled[i] / Math.ulp(1.0);
      if (measured[i] < SHARE_OF_INPUT * SHARE_OF_INPUT * terms) {
        newSize[i] = Math.max(newSize[i], terms);
        newFloor[i] = USUAL_FLOOR * newSize[i];
      }
      rounding[i] = Math.max(rounding[i], cancelled[i]);
    }
    return new Scale(newSize, newFloor, middle, rounding);
  }

  /** The floors that an integrator can honour at this tolerance. */
  double[] floorAt(double tolerance) {
    double[] raised = new double[size.length];
    Arrays.setAll(
        raised, i -> Math.max(floor[i], Math.min(size[i], ABOVE_NOISE * noise[i] / tolerance)));
    return raised;
  }

  /**
   * For each variable, what its error is this tolerance of: its range if it has an offset, else its
   * size.
   */
  public double[] unitAt(double tolerance) {
    double[] unit = floorAt(tolerance);
    Arrays.setAll(unit, i -> centre[i] == 0 ? size[i] : unit[i]);
    return unit;
  }

  /** This scale, enlarged if need be to hold a point. */
  Scale holding(double[] x) {
    if (Vectors.size(x, size) <= 2) {
      return this;
    }
    double[] larger = new double[x.length];
    Arrays.setAll(larger, i -> Math.max(size[i], Math.abs(x[i])));
    return new Scale(larger, Vectors.product(floor, Vectors.quotient(larger, size)), centre, noise);
  }
}
