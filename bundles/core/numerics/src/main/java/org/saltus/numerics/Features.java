package org.saltus.numerics;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleFunction;

/**
 * Watches the arguments of steep functions along a path. An integrator's own estimate of its error
 * cannot see a bump that falls between its stages, but the bump's argument shows it. One thread
 * only.
 */
public final class Features {
  /** Beyond this a function is flat to rounding. */
  private static final double FLAT = 40;

  /**
   * If an argument moves no further than this, the ends of the stretch see a part of any bump in
   * it.
   */
  private static final double LONGEST_MOVE = 16;

  /**
   * An argument that moves less than this between the ends and the middle has no surprise in store.
   */
  private static final double CALM = 2;

  private static final int DEEPEST = 40;

  /** An argument that needs more samples than this needs a shorter stretch. */
  private static final int MOST_SAMPLES = 1000;

  /** Where the last stretch ended, with its features: the next usually begins there. */
  private double reached = Double.NaN;

  private double[] atReached = {};
  private int samples;
  private double[] moved = {};

  /** Whether no feature is passed so fast between these times that it could be missed. */
  public boolean areResolved(DoubleFunction<double[]> features, double from, double to) {
    double[] first = from == reached ? atReached : features.apply(from);
    if (first.length == 0) {
      return true;
    }
    double[] middle = features.apply((from + to) / 2);
    double[] last = features.apply(to);
    reached = to;
    atReached = last;
    BitSet doubtful = null;
    for (int j = 0; j < first.length; j++) {
      if (!(Math.abs(middle[j]) < FLAT
          && Math.abs(first[j] - middle[j]) < CALM
          && Math.abs(last[j] - middle[j]) < CALM)) {
        doubtful = doubtful == null ? new BitSet() : doubtful;
        doubtful.set(j);
      }
    }
    if (doubtful == null) {
      return true;
    }
    samples = 0;
    moved = new double[first.length];
    scan(features, from, to, new double[][] {first, middle, last}, doubtful, 0);
    return samples < MOST_SAMPLES && Arrays.stream(moved).noneMatch(move -> move > LONGEST_MOVE);
  }

  /** Adds up how far each argument moves where it is not flat, halving until each is simple. */
  private void scan(
      DoubleFunction<double[]> features,
      double from,
      double to,
      double[][] known,
      BitSet doubtful,
      int depth) {
    double[][] values = {
      known[0],
      features.apply(Quartic.time(1, from, to)),
      known[1],
      features.apply(Quartic.time(3, from, to)),
      known[2]
    };
    samples += 4;
    BitSet unclear = new BitSet();
    for (int j = doubtful.nextSetBit(0); j >= 0; j = doubtful.nextSetBit(j + 1)) {
      Quartic fit = Quartic.through(values, j);
      if (!Double.isFinite(fit.spread())) {
        moved[j] = Double.NaN;
      } else if (fit.isMonotone() || fit.spread() < CALM || depth == DEEPEST) {
        for (int s = 1; s < values.length; s++) {
          moved[j] += Math.abs(unflat(values[s][j]) - unflat(values[s - 1][j]));
        }
      } else {
        unclear.set(
            j,
            moved[j] <= LONGEST_MOVE && !fit.staysAbove(FLAT) && !fit.negated().staysAbove(FLAT));
      }
    }
    double middle = (from + to) / 2;
    if (!unclear.isEmpty() && samples < MOST_SAMPLES) {
      scan(
          features,
          from,
          middle,
          new double[][] {known[0], features.apply((from + middle) / 2), known[1]},
          unclear,
          depth + 1);
      scan(
          features,
          middle,
          to,
          new double[][] {known[1], features.apply((middle + to) / 2), known[2]},
          unclear,
          depth + 1);
    }
  }

  private static double unflat(double argument) {
    return Math.max(-FLAT, Math.min(FLAT, argument));
  }
}
