package org.saltus.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Vectors;

/**
 * Finds the small variables whose rates are proportional to themselves, or to one another, as those
 * of populations and intensities are. However small, they can grow back, so they keep their
 * relative accuracy.
 */
public final class SmallVariables {
  /**
   * The floor of such a variable, clear of underflow even in the adjoint, which is its reciprocal.
   */
  static final double FLOOR = 1e-250;

  /** Below this it counts as zero. */
  static final double LOST = 1e-235;

  /** A variable is small below this share of its scale. */
  public static final double SMALL = 1e-2;

  /**
   * At this share of their scales, small variables act linearly, and constants would absorb them.
   */
  private static final double PROBE = 1e-30;

  /**
   * A rate that differs from its linear part by this share, or is this share of its terms, is
   * rounding.
   */
  private static final double ROUNDED = 1e-6;

  /** A source is small if it holds its variable below this share of its scale. */
  private static final double WEAK_SOURCE = 1e-5;

  /** The random points at which a variable's rate is seen to shrink with it. */
  private static final int GROWTH_PROBES = 16;

  /** A lost variable that would have grown by exp(this) is about to matter. */
  private static final double RETURN = 450;

  /** The variables that were lost, and the logarithm of how much each would have grown since. */
  private final Map<Integer, Double> growth = new HashMap<>();

  /** The indices of such variables at a point. */
  public static BitSet at(Regime regime, double[] x, double[] scale) {
    BitSet small = new BitSet();
    for (int i = 0; i < x.length; i++) {
      small.set(i, Math.abs(x[i]) < SMALL * scale[i]);
    }
    BitSet seeded = small.isEmpty() ? small : seeded(regime, x, scale, small);
    for (int before = -1; !small.isEmpty() && small.cardinality() != before; ) {
      before = small.cardinality();
      double[] rates = regime.field(scaled(x, small, 0));
      for (int i = 0; i < x.length; i++) {
        small.set(i, small.get(i) && rates[i] == 0);
      }
    }
    double largest = small.stream().mapToDouble(i -> Math.abs(x[i]) / scale[i]).max().orElse(0);
    if (largest > 0) {
      seeded.or(linear(regime, scaled(x, small, PROBE / largest), small));
    }
    return seeded;
  }

  /**
   * Those that a small source keeps from zero, as immigration or spontaneous emission does, and
   * that can grow by themselves. A gate cannot, and its source is often mere rounding.
   */
  private static BitSet seeded(Regime regime, double[] x, double[] scale, BitSet small) {
    BitSet seeded = new BitSet();
    double[] rates = regime.field(x);
    double[] sources = regime.field(scaled(x, small, 0));
    for (int i = small.nextSetBit(0); i >= 0; i = small.nextSetBit(i + 1)) {
      double own = Math.abs((rates[i] - sources[i]) / x[i]);
      seeded.set(
          i,
          Math.signum(sources[i]) * x[i] > 0
              && Math.abs(sources[i]) < WEAK_SOURCE * own * scale[i]
              && canGrow(regime, x, i, Math.copySign(SMALL * SMALL * scale[i], x[i])));
    }
    return seeded;
  }

  /**
   * Whether a variable of this size would grow, with the others at some random multiples of theirs.
   */
  private static boolean canGrow(Regime regime, double[] x, int index, double size) {
    SplittableRandom random = new SplittableRandom(1);
    double[] y = new double[x.length];
    for (int probe = 0; probe < GROWTH_PROBES; probe++) {
      Arrays.setAll(y, i -> i == index ? 0 : x[i] * Math.pow(10, random.nextDouble(-2, 2)));
      double source = regime.field(y)[index];
      y[index] = size;
      if ((regime.field(y)[index] - source) / size > 0) {
        return true;
      }
    }
    return false;
  }

  /** Those whose rates are computed without cancelling, which would leave only noise to follow. */
  private static BitSet linear(Regime regime, double[] probe, BitSet small) {
    double[] rates = regime.field(probe);
    SparseMatrix jacobian = regime.jacobian(probe);
    double[] own = Vectors.minus(probe, scaled(probe, small, 0));
    BitSet linear = new BitSet();
    small.stream()
        .forEach(
            i -> {
              double terms = jacobian.absoluteDot(i, own);
              linear.set(
                  i,
                  probe[i] != 0
                      && terms > 0
                      && Math.abs(rates[i] - jacobian.dot(i, own)) <= ROUNDED * terms
                      && Math.abs(rates[i]) + Math.abs(jacobian.get(i, i) * probe[i])
                          > ROUNDED * terms);
            });
    return linear;
  }

  private static double[] scaled(double[] x, BitSet which, double factor) {
    double[] scaled = x.clone();
    for (int i = which.nextSetBit(0); i >= 0; i = which.nextSetBit(i + 1)) {
      scaled[i] *= factor;
    }
    return scaled;
  }

  /** The point with zero for each of these variables that is too small to follow. */
  double[] withoutLost(double[] x, BitSet small) {
    BitSet lost = new BitSet();
    small.stream().filter(i -> Math.abs(x[i]) < LOST).forEach(lost::set);
    lost.stream().forEach(i -> growth.put(i, 0.0));
    return lost.isEmpty() ? x : scaled(x, lost, 0);
  }

  /** Refuses if a variable that was lost would have come back along this piece. */
  void follow(SolvedPiece piece) {
    growth.keySet().removeIf(i -> piece.end().x()[i] != 0);
    for (int k = 0; k < piece.stepCount() && !growth.isEmpty(); k++) {
      double[] x = piece.at((piece.time(k) + piece.time(k + 1)) / 2);
      double duration = piece.time(k + 1) - piece.time(k);
      growth.keySet().forEach(i -> x[i] = LOST);
      double[] rates = piece.regime().field(x);
      growth.replaceAll((i, grown) -> grown + duration * rates[i] / LOST);
      growth.forEach(
          (i, grown) -> {
            if (grown > RETURN) {
              throw new SaltusException(
                  Reason.NOT_CONVERGED,
                  "The variable "
                      + piece.regime().model().declaration().variables().get(i)
                      + " falls below 1e-235, where it cannot be followed, and then grows again."
                      + " Write the model in its logarithm.");
            }
          });
    }
  }
}
