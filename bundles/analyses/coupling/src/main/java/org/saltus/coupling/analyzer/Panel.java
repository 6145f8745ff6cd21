package org.saltus.coupling.analyzer;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.support.Interruption;

/** A vector function on one interval, as a Chebyshev series. Immutable. */
final class Panel {
  private static final int DEGREE = 12;
  private static final double[] COSINES =
      IntStream.range(0, 2 * DEGREE).mapToDouble(k -> Math.cos(Math.PI * k / DEGREE)).toArray();

  private final double from;
  private final double to;
  private final double[][] coefficients;

  private Panel(double from, double to, double[][] coefficients) {
    this.from = from;
    this.to = to;
    this.coefficients = coefficients;
  }

  /**
   * Adds panels that fit a function to within {@code allowed}, halving them down to {@code
   * narrowest}.
   */
  static void fit(
      DoubleFunction<double[]> function,
      double from,
      double to,
      double[] allowed,
      double narrowest,
      Consumer<Panel> panels) {
    Interruption.check();
    Panel panel = interpolating(function, from, to);
    double error =
        Math.max(
            Vectors.size(panel.coefficients[DEGREE], allowed),
            Vectors.size(panel.coefficients[DEGREE - 1], allowed));
    if (error > 1 && to - from > narrowest) {
      fit(function, from, (from + to) / 2, allowed, narrowest, panels);
      fit(function, (from + to) / 2, to, allowed, narrowest, panels);
    } else {
      panels.accept(panel);
    }
  }

  static Panel interpolating(DoubleFunction<double[]> function, double from, double to) {
    double[][] values = new double[DEGREE + 1][];
    Arrays.setAll(
        values, j -> function.apply(j == 0 ? to : from + (to - from) * (1 + COSINES[j]) / 2));
    double[][] coefficients = Matrices.zeros(DEGREE + 1, values[0].length);
    for (int k = 0; k <= DEGREE; k++) {
      for (int j = 0; j <= DEGREE; j++) {
        Vectors.add(
            coefficients[k],
            halfAtEnds(j) * halfAtEnds(k) * 2 * COSINES[j * k % (2 * DEGREE)] / DEGREE,
            values[j]);
      }
    }
    return new Panel(from, to, coefficients);
  }

  private static double halfAtEnds(int index) {
    return index == 0 || index == DEGREE ? 0.5 : 1;
  }

  double from() {
    return from;
  }

  double to() {
    return to;
  }

  /** The same polynomial, stretched over another interval. */
  Panel over(double newFrom, double newTo) {
    return new Panel(newFrom, newTo, coefficients);
  }

  /** One component, by Clenshaw's recurrence. */
  double at(double time, int component) {
    double twice = 2 * (2 * time - from - to) / (to - from);
    double next = 0;
    double afterNext = 0;
    for (int k = DEGREE; k > 0; k--) {
      double current = coefficients[k][component] + twice * next - afterNext;
      afterNext = next;
      next = current;
    }
    return coefficients[0][component] + twice / 2 * next - afterNext;
  }

  /** Writes the first {@code count} components to {@code out}, from {@code offset} on. */
  void at(double time, int count, double[] out, int offset) {
    double u = (2 * time - from - to) / (to - from);
    // Two components at a time, since each addition must wait for the one before it.
    for (int i = 0; i < count; i += 2) {
      int j = Math.min(i + 1, count - 1);
      double first = coefficients[0][i];
      double second = coefficients[0][j];
      double previous = 1;
      double current = u;
      for (int k = 1; k <= DEGREE; k++) {
        first += current * coefficients[k][i];
        second += current * coefficients[k][j];
        double next = 2 * u * current - previous;
        previous = current;
        current = next;
      }
      out[offset + i] = first;
      out[offset + j] = second;
    }
  }

  /** The places, in order, at which the first component turns: all of them, however close. */
  double[] turns() {
    double[] series = new double[DEGREE + 1];
    Arrays.setAll(series, k -> coefficients[k][0]);
    return Arrays.stream(roots(slope(series))).map(u -> from + (to - from) * (u + 1) / 2).toArray();
  }

  /**
   * A polynomial is monotone between the roots of its slope, so each such stretch has one root at
   * most.
   */
  private static double[] roots(double[] series) {
    if (2 * Math.abs(series[0]) >= Arrays.stream(series).map(Math::abs).sum()) {
      return new double[0];
    }
    double[] edges =
        Vectors.joined(Vectors.joined(new double[] {-1}, roots(slope(series))), new double[] {1});
    return IntStream.range(1, edges.length)
        .filter(k -> Math.signum(sum(series, edges[k - 1])) * sum(series, edges[k]) < 0)
        .mapToDouble(k -> Roots.between(u -> sum(series, u), edges[k - 1], edges[k]))
        .toArray();
  }

  private static double[] slope(double[] series) {
    double[] slope = new double[series.length + 1];
    for (int k = series.length - 1; k > 0; k--) {
      slope[k - 1] = slope[k + 1] + 2 * k * series[k];
    }
    slope[0] /= 2;
    return Arrays.copyOf(slope, series.length - 1);
  }

  private static double sum(double[] series, double u) {
    double next = 0;
    double afterNext = 0;
    for (int k = series.length - 1; k > 0; k--) {
      double current = series[k] + 2 * u * next - afterNext;
      afterNext = next;
      next = current;
    }
    return series[0] + u * next - afterNext;
  }

  /** The integral of one component. */
  double integral(int component) {
    double sum = 0;
    for (int k = 0; k <= DEGREE; k += 2) {
      sum += coefficients[k][component] / (1 - k * k);
    }
    return sum * (to - from);
  }
}
