package org.saltus.integrator.explicit;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A weighted sum of some of a step's slopes. The sums are written out, since a loop over the terms
 * would cost a small system more than its equations do.
 */
final class Combination {
  private static final int GROUP = 3;

  /** The stages that count, filled up with weights of 0 to a whole number of groups. */
  private final int[] stages;

  private final double[] weights;

  /** The sum with these weights, of which at most nine are not 0. */
  Combination(double[] all) {
    int[] used = IntStream.range(0, all.length).filter(k -> all[k] != 0).toArray();
    stages = Arrays.copyOf(used, (used.length + GROUP - 1) / GROUP * GROUP);
    weights = new double[stages.length];
    Arrays.setAll(weights, k -> k < used.length ? all[used[k]] : 0);
  }

  /** Writes x + step times the sum. */
  void advance(double[][] slopes, double step, double[] x, double[] out) {
    switch (weights.length / GROUP) {
      case 1 -> ofThree(slopes, step, x, out);
      case 2 -> ofSix(slopes, step, x, out);
      default -> ofNine(slopes, step, x, out);
    }
  }

  private void ofThree(double[][] slopes, double step, double[] x, double[] out) {
    double[] a = slopes[stages[0]];
    double[] b = slopes[stages[1]];
    double[] c = slopes[stages[2]];
    double wa = weights[0];
    double wb = weights[1];
    double wc = weights[2];
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] + step * (wa * a[i] + wb * b[i] + wc * c[i]);
    }
  }

  private void ofSix(double[][] slopes, double step, double[] x, double[] out) {
    double[] a = slopes[stages[0]];
    double[] b = slopes[stages[1]];
    double[] c = slopes[stages[2]];
    double[] d = slopes[stages[3]];
    double[] e = slopes[stages[4]];
    double[] f = slopes[stages[5]];
    double wa = weights[0];
    double wb = weights[1];
    double wc = weights[2];
    double wd = weights[3];
    double we = weights[4];
    double wf = weights[5];
    for (int i = 0; i < out.length; i++) {
      out[i] =
          x[i] + step * ((wa * a[i] + wb * b[i] + wc * c[i]) + (wd * d[i] + we * e[i] + wf * f[i]));
    }
  }

  private void ofNine(double[][] slopes, double step, double[] x, double[] out) {
    double[] a = slopes[stages[0]];
    double[] b = slopes[stages[1]];
    double[] c = slopes[stages[2]];
    double[] d = slopes[stages[3]];
    double[] e = slopes[stages[4]];
    double[] f = slopes[stages[5]];
    double[] g = slopes[stages[6]];
    double[] h = slopes[stages[7]];
    double[] j = slopes[stages[8]];
    double wa = weights[0];
    double wb = weights[1];
    double wc = weights[2];
    double wd = weights[3];
    double we = weights[4];
    double wf = weights[5];
    double wg = weights[6];
    double wh = weights[7];
    double wj = weights[8];
    for (int i = 0; i < out.length; i++) {
      out[i] =
          x[i]
              + step
                  * ((wa * a[i] + wb * b[i] + wc * c[i])
                      + (wd * d[i] + we * e[i] + wf * f[i])
                      + (wg * g[i] + wh * h[i] + wj * j[i]));
    }
  }
}
