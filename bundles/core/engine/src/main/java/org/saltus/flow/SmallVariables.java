package org.saltus.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.model.Structure;
import org.saltus.numerics.Components;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Matrices;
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

  /**
   * Whether a variable can grow is asked with the others within this factor of their present
   * values.
   */
  private static final double SWING = 100;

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
    if (small.isEmpty()) {
      return small;
    }
    BitSet found = seeded(regime, x, scale, small);
    BitSet sourceless = sourceless(regime, x, small);
    double largest = Vectors.size(Vectors.minus(x, scaled(x, sourceless, 0)), scale);
    if (largest > 0) {
      found.or(linear(regime, scaled(x, sourceless, PROBE / largest), sourceless));
    }
    return found;
  }

  /**
   * Those that a small source keeps from zero, as immigration or spontaneous emission does, and
   * that can grow by themselves. A gate cannot, and its source is often mere rounding, as is one
   * that is what a total leaves.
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
              && regime.jacobian(x).absoluteDot(i, scaled(x, small, 0))
                  < (Math.abs(rates[i] - sources[i]) + Math.abs(sources[i])) / Math.sqrt(ROUNDED)
              && mayGrow(regime, x, i, scale));
    }
    return seeded;
  }

  /**
   * Whether a variable could grow from near 0, with the others anywhere near their present sizes.
   */
  private static boolean mayGrow(Regime regime, double[] x, int index, double[] scale) {
    double[] low = new double[x.length];
    double[] high = new double[x.length];
    Arrays.setAll(low, i -> Math.min(x[i] * SWING, x[i] / SWING));
    Arrays.setAll(high, i -> Math.max(x[i] * SWING, x[i] / SWING));
    low[index] = Math.copySign(SMALL * SMALL * scale[index], x[index]);
    high[index] = low[index];
    return regime
        .model()
        .structure()
        .map(structure -> structure.mayGrow(index, regime.mode(), regime.constants(), low, high))
        .orElse(true);
  }

  /**
   * Of some variables, the most that have no source but one another. The field at one point rules
   * most out cheaply, and the equations then show whether it only happens to vanish there.
   */
  private static BitSet sourceless(Regime regime, double[] x, BitSet candidates) {
    BitSet kept = (BitSet) candidates.clone();
    Structure structure = regime.isSliding() ? null : regime.model().structure().orElse(null);
    for (int before = -1; !Arrays.equals(x, scaled(x, kept, 0)) && kept.cardinality() != before; ) {
      before = kept.cardinality();
      double[] rates = regime.field(scaled(x, kept, 0));
      for (int i = 0; i < x.length; i++) {
        kept.set(i, kept.get(i) && rates[i] == 0);
      }
      if (kept.cardinality() == before && structure != null) {
        kept.and(structure.vanishing(regime.mode(), regime.constants(), kept));
      }
    }
    return kept;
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
    // One that a noisy variable drives is as noisy.
    for (int before = -1; linear.cardinality() != before; ) {
      before = linear.cardinality();
      double[] noisy = scaled(own, linear, 0);
      linear.stream()
          .filter(i -> jacobian.absoluteDot(i, noisy) > ROUNDED * jacobian.absoluteDot(i, own))
          .boxed()
          .toList()
          .forEach(linear::clear);
    }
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
    if (small.isEmpty()) {
      return x;
    }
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
      grow(piece.regime().jacobian(x), duration);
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

  /** Lost variables that feed one another, as the forms of one protein do, grow or decay as one. */
  private void grow(SparseMatrix jacobian, double duration) {
    int[] lost = growth.keySet().stream().mapToInt(Integer::intValue).sorted().toArray();
    for (int[] group : Components.strong(among(jacobian, lost))) {
      double[][] own =
          among(jacobian, IntStream.of(group).map(k -> lost[k]).sorted().toArray()).toArray();
      double rate =
          group.length == 1 || !Double.isFinite(Matrices.largest(own))
              ? own[0][0]
              : Eigenvalues.balanced(own).stream()
                  .mapToDouble(Complex::getReal)
                  .max()
                  .orElseThrow();
      IntStream.of(group).forEach(k -> growth.merge(lost[k], duration * rate, Double::sum));
    }
  }

  /** The entries that are not zero in some rows and the same columns, which rise. */
  private static SparseMatrix among(SparseMatrix matrix, int[] indices) {
    int[] starts = new int[indices.length + 1];
    int[] columns =
        new int[IntStream.of(indices).map(i -> matrix.start(i + 1) - matrix.start(i)).sum()];
    double[] values = new double[columns.length];
    for (int row = 0; row < indices.length; row++) {
      starts[row + 1] = starts[row];
      for (int k = matrix.start(indices[row]); k < matrix.start(indices[row] + 1); k++) {
        int column = matrix.value(k) == 0 ? -1 : Arrays.binarySearch(indices, matrix.column(k));
        if (column >= 0) {
          columns[starts[row + 1]] = column;
          values[starts[row + 1]++] = matrix.value(k);
        }
      }
    }
    return SparseMatrix.of(
        indices.length, starts, Arrays.copyOf(columns, starts[indices.length]), k -> values[k]);
  }
}
