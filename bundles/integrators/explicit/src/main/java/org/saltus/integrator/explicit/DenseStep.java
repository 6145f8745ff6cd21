package org.saltus.integrator.explicit;

import java.util.Arrays;
import org.saltus.integration.Step;
import org.saltus.numerics.Vectors;

/**
 * A step's dense output, a polynomial of degree 7 in the share s of the step. It is Hermite's cubic
 * through the ends, plus s²(1 - s)² times a cubic in Newton's form.
 */
final class DenseStep implements Step {
  private static final int TERMS = 8;

  /** The nodes of Newton's form. */
  private static final double A = 0.2;

  private static final double B = 0.8;
  private static final double C = 0.4;
  private static final double D = 0.6;

  /** The weights of the stages in the whole step, and then in each coefficient of that cubic. */
  private static final double[] WEIGHTS = weights();

  private final double start;
  private final double end;
  private final double[] last;

  /** For each component, its first value, its change, two terms for the slopes, and the cubic. */
  private final double[] terms;

  DenseStep(double start, double end, double[] first, double[] last, double[][] slopes) {
    this.start = start;
    this.end = end;
    this.last = last;
    terms = new double[TERMS * first.length];
    double step = end - start;
    double[] w = WEIGHTS;
    for (int i = 0; i < first.length; i++) {
      // Stages 1 to 4 have no weight. Slopes count from the first, so that a constant one is exact.
      double k0 = slopes[0][i];
      double k5 = slopes[5][i] - k0;
      double k6 = slopes[6][i] - k0;
      double k7 = slopes[7][i] - k0;
      double k8 = slopes[8][i] - k0;
      double k9 = slopes[9][i] - k0;
      double k10 = slopes[10][i] - k0;
      double k11 = slopes[11][i] - k0;
      double k12 = slopes[12][i] - k0;
      double k13 = slopes[13][i] - k0;
      double k14 = slopes[14][i] - k0;
      double k15 = slopes[15][i] - k0;

      int at = TERMS * i;
      double excess =
          w[5] * k5 + w[6] * k6 + w[7] * k7 + w[8] * k8 + w[9] * k9 + w[10] * k10 + w[11] * k11;
      terms[at] = first[i];
      terms[at + 1] = step * (k0 + excess);
      terms[at + 2] = -step * excess;
      terms[at + 3] = step * (2 * excess - k12);
      for (int row = 1; row <= 4; row++) {
        int r = row * Method.STAGES;
        terms[at + 3 + row] =
            step
                * ((w[r + 5] * k5
                        + w[r + 6] * k6
                        + w[r + 7] * k7
                        + w[r + 8] * k8
                        + w[r + 9] * k9
                        + w[r + 10] * k10)
                    + (w[r + 11] * k11
                        + w[r + 12] * k12
                        + w[r + 13] * k13
                        + w[r + 14] * k14
                        + w[r + 15] * k15));
      }
    }
  }

  /** The weights of the step itself, and then those of the cubic, from the method's own output. */
  private static double[] weights() {
    double[] nodes = {A, B, C, D};
    double[] whole = Method.denseWeights(1);
    double[][] rows = new double[nodes.length][];
    for (int k = 0; k < nodes.length; k++) {
      double s = nodes[k];
      double[] rest = Vectors.plus(Method.denseWeights(s), -s * s * (3 - 2 * s), whole);
      rest[Method.END_STAGE] += s * s * (1 - s);
      rows[k] = Vectors.times(1 / (s * s * (1 - s) * (1 - s)), rest);
      for (int j = 0; j < k; j++) {
        rows[k] = Vectors.times(1 / (s - nodes[j]), Vectors.minus(rows[k], rows[j]));
      }
    }
    return Arrays.stream(rows).reduce(whole, Vectors::joined);
  }

  /** The slope of one component at a share of the step. */
  double slope(double s, int component) {
    double[] t = terms;
    int at = TERMS * component;
    double inner = t[at + 6] + (s - C) * t[at + 7];
    double middle = t[at + 5] + (s - B) * inner;
    double cubic = t[at + 4] + (s - A) * middle;
    double cubicSlope = middle + (s - A) * (inner + (s - B) * t[at + 7]);
    double bulge = s * (1 - s);
    return (t[at + 1]
            + (1 - 2 * s) * (t[at + 2] + s * t[at + 3] + 2 * bulge * cubic)
            + bulge * (t[at + 3] + bulge * cubicSlope))
        / (end - start);
  }

  @Override
  public double start() {
    return start;
  }

  @Override
  public double end() {
    return end;
  }

  @Override
  public void at(double time, double[] out) {
    if (time == end) {
      System.arraycopy(last, 0, out, 0, last.length);
      return;
    }
    double s = (time - start) / (end - start);
    double w2 = s * (1 - s);
    double w3 = w2 * s;
    double w4 = w2 * w2;
    double w5 = w4 * (s - A);
    double w6 = w5 * (s - B);
    double w7 = w6 * (s - C);
    double[] t = terms;
    for (int i = 0; i < last.length; i++) {
      int at = TERMS * i;
      out[i] =
          t[at]
              + ((s * t[at + 1] + w2 * t[at + 2] + w3 * t[at + 3])
                  + (w4 * t[at + 4] + w5 * t[at + 5])
                  + (w6 * t[at + 6] + w7 * t[at + 7]));
    }
  }
}
