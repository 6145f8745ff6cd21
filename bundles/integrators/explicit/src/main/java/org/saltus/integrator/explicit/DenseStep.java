package org.saltus.integrator.explicit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.saltus.integration.Step;

/** A step's dense output, a polynomial of degree 7, held in Newton's form on Chebyshev's points. */
final class DenseStep implements Step {
  private static final int DEGREE = 7;
  private static final double[] NODES =
      IntStream.of(0, 7, 3, 5, 1, 6, 2, 4)
          .mapToDouble(k -> (1 - Math.cos(Math.PI * k / DEGREE)) / 2)
          .toArray();
  private static final double[][] WEIGHTS =
      Arrays.stream(NODES).mapToObj(Method::denseWeights).toArray(double[][]::new);

  private final double start;
  private final double end;
  private final double[] first;
  private final double[] last;

  /** The divided differences of the change per unit step, a row for each degree. */
  private final double[] differences;

  DenseStep(double start, double end, double[] first, double[] last, double[][] slopes) {
    this.start = start;
    this.end = end;
    this.first = first;
    this.last = last;
    int n = first.length;
    differences = new double[(DEGREE + 1) * n];
    for (int k = 1; k <= DEGREE; k++) {
      Method.combine(WEIGHTS[k], slopes, differences, k * n);
    }
    for (int order = 1; order <= DEGREE; order++) {
      for (int k = DEGREE; k >= order; k--) {
        double reciprocal = 1 / (NODES[k] - NODES[k - order]);
        for (int i = k * n; i < (k + 1) * n; i++) {
          differences[i] = (differences[i] - differences[i - n]) * reciprocal;
        }
      }
    }
  }

  /** The slope of one component at a share of the step. */
  double slope(double share, int component) {
    double sum = 0;
    double slope = 0;
    for (int k = DEGREE; k >= 0; k--) {
      slope = slope * (share - NODES[k]) + sum;
      sum = sum * (share - NODES[k]) + differences[k * first.length + component];
    }
    return slope;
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
    int n = first.length;
    if (time == end) {
      System.arraycopy(last, 0, out, 0, n);
      return;
    }
    double share = (time - start) / (end - start);
    // Two at a time, since each addition must wait for the one before it.
    for (int i = 0; i < n; i += 2) {
      int j = Math.min(i + 1, n - 1);
      double one = differences[DEGREE * n + i];
      double other = differences[DEGREE * n + j];
      for (int k = DEGREE - 1; k >= 0; k--) {
        one = one * (share - NODES[k]) + differences[k * n + i];
        other = other * (share - NODES[k]) + differences[k * n + j];
      }
      out[i] = first[i] + (end - start) * one;
      out[j] = first[j] + (end - start) * other;
    }
  }
}
