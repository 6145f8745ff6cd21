package org.saltus.flow;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.integration.Curve;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Quartic;
import org.saltus.numerics.Roots;

/**
 * Finds the first time at which one of several gauges falls through zero, even if it comes back
 * within the same step. It fits each gauge with a quartic, and shortens its stride until every fit
 * is either clear of zero or monotone.
 */
public final class Scanner {
  /**
   * A fit is checked this many times nearer to the start than its first sample, where a fast turn
   * would show.
   */
  private static final double MAGNIFICATION = 200;

  /** A switching function that needs more strides than this oscillates without end. */
  private static final int MOST_STRIDES = 2_000_000;

  /** A stride this short, as a share of the step, is rounding. */
  private static final double SHORTEST_SHARE = 1e-14;

  private final double[] noise;

  /** The value at which each gauge fires: 0, but a little lower until it has left its surface. */
  private final double[] level;

  private final double[][] samples;
  private final double[] scratch;
  private boolean trusted;
  private long work;
  private double stride = Double.POSITIVE_INFINITY;

  /**
   * A gauge has fired.
   *
   * @param gauge which one
   * @param time when
   * @param armed whether it had been clear of zero since the scan began
   */
  public record Hit(int gauge, double time, boolean armed) {}

  /** A scanner for gauges that start at these values and are rounded by this much. */
  public Scanner(double[] start, double[] noise) {
    this.noise = noise;
    level = new double[start.length];
    samples = Matrices.zeros(Quartic.SAMPLES, start.length);
    scratch = new double[start.length];
    samples[0] = start.clone();
    Arrays.setAll(level, k -> start[k] <= noise[k] ? Math.min(start[k], 0) - noise[k] : 0);
  }

  /** The strides tried so far. */
  long work() {
    return work;
  }

  /** Stops watching a gauge. */
  public void ignore(int gauge) {
    level[gauge] = Double.NEGATIVE_INFINITY;
  }

  /** The first hit between two times, the first of which is where the last scan ended or hit. */
  public @Nullable Hit scan(Curve gauges, double from, double to) {
    double time = from;
    for (int strides = 0; time < to && level.length > 0; strides++) {
      if (strides > MOST_STRIDES) {
        throw new SaltusException(
            Reason.NOT_CONVERGED,
            "A switching function varies too fast to follow. Check its expression for a division by"
                + " zero.");
      }
      work++;
      double end = time + stride < to ? time + stride : to;
      for (int s = 1; s < Quartic.SAMPLES; s++) {
        gauges.at(Quartic.time(s, time, end), samples[s]);
      }
      if (end - time > Math.max(SHORTEST_SHARE * (to - from), 16 * Math.ulp(end))
          && !(allResolved() && (trusted || startsAsFitted(gauges, time, end)))) {
        stride = (end - time) / 2;
        continue;
      }
      trusted = true;
      Hit hit = firstRoot(gauges, time, end);
      if (hit != null) {
        gauges.at(hit.time(), samples[0]);
        return hit;
      }
      for (int k = 0; k < level.length; k++) {
        samples[0][k] = samples[Quartic.SAMPLES - 1][k];
        if (samples[0][k] > noise[k] && Double.isFinite(level[k])) {
          level[k] = 0;
        }
      }
      stride = end < to ? 2 * stride : Math.max(stride, 4 * (end - time));
      time = end;
    }
    return null;
  }

  /**
   * Nothing limits the first stride, so a sample just after its start shows if it skips
   * oscillations.
   */
  private boolean startsAsFitted(Curve gauges, double from, double to) {
    gauges.at(from + Quartic.time(1, 0, to - from) / MAGNIFICATION, scratch);
    for (int k = 0; k < level.length; k++) {
      double variation = 0;
      for (int s = 1; s < Quartic.SAMPLES; s++) {
        variation += Math.abs(samples[s][k] - samples[s - 1][k]);
      }
      double surprise =
          Math.abs(MAGNIFICATION * (scratch[k] - samples[0][k]) - (samples[1][k] - samples[0][k]));
      if (surprise
          > variation / 2
              + MAGNIFICATION * (noise[k] + Surfaces.SURFACE_ROUNDING * Math.abs(scratch[k]))) {
        return false;
      }
    }
    return true;
  }

  private boolean allResolved() {
    for (int k = 0; k < level.length; k++) {
      if (Double.isFinite(level[k]) && !isResolved(k)) {
        return false;
      }
    }
    return true;
  }

  /** Whether the gauge's value at the end of the stride tells all. */
  private boolean isResolved(int k) {
    Quartic fit = Quartic.through(samples, k);
    return Double.isFinite(fit.spread())
        ? fit.spread() <= noise[k] / 2 || fit.staysAbove(level[k]) || fit.isMonotone()
        : !Double.isFinite(samples[0][k]);
  }

  /**
   * The likeliest gauge is solved for first, since those that are still clear at its root need no
   * root of their own.
   */
  private @Nullable Hit firstRoot(Curve gauges, double from, double to) {
    double[] last = samples[Quartic.SAMPLES - 1];
    int likeliest = -1;
    int fallen = 0;
    for (int k = 0; k < level.length; k++) {
      if (last[k] - level[k] < 0) {
        likeliest = fallen++ == 0 || secant(k) < secant(likeliest) ? k : likeliest;
      }
    }
    if (fallen < 2) {
      return fallen == 0 ? null : root(gauges, likeliest, from, to);
    }
    Hit first = root(gauges, likeliest, from, to);
    double[] then = new double[level.length];
    gauges.at(first.time(), then);
    for (int k = 0; k < level.length; k++) {
      if (k != likeliest && last[k] - level[k] < 0 && !(then[k] - level[k] > noise[k])) {
        Hit hit = root(gauges, k, from, to);
        first =
            hit.time() < first.time() || (hit.time() == first.time() && k < first.gauge())
                ? hit
                : first;
      }
    }
    return first;
  }

  /** The share of the stride at which a straight line would have a gauge fire. */
  private double secant(int gauge) {
    return (samples[0][gauge] - level[gauge])
        / (samples[0][gauge] - samples[Quartic.SAMPLES - 1][gauge]);
  }

  private Hit root(Curve gauges, int gauge, double from, double to) {
    double atStart = samples[0][gauge] - level[gauge];
    double time =
        atStart > 0
            ? Roots.between(
                t -> {
                  gauges.at(t, scratch);
                  return scratch[gauge] - level[gauge];
                },
                from,
                atStart,
                to,
                samples[Quartic.SAMPLES - 1][gauge] - level[gauge])
            : from;
    return new Hit(gauge, time, level[gauge] == 0);
  }
}
