package org.saltus.document;

import java.util.List;
import java.util.stream.DoubleStream;

/**
 * An axis.
 *
 * @param label what it shows
 * @param low its lower end; NaN to fit the data
 * @param high its upper end
 * @param logarithmic whether equal ratios take equal lengths
 * @param categories names for the values 0, 1, 2 and so on; empty for an axis of numbers
 */
public record Axis(
    String label, double low, double high, boolean logarithmic, List<String> categories) {
  private static final double PADDING = 0.06;

  /** An axis that fits its data. */
  public static Axis of(String label) {
    return of(label, Double.NaN, Double.NaN);
  }

  /** An axis with these ends. */
  public static Axis of(String label, double low, double high) {
    return new Axis(label, low, high, false, List.of());
  }

  /** This axis with ends that hold these values, unless it has ends already. */
  public Axis fitted(DoubleStream values) {
    if (!Double.isNaN(low)) {
      return this;
    }
    var data = values.filter(Double::isFinite).summaryStatistics();
    double least = data.getCount() == 0 ? 0 : data.getMin();
    double most = data.getCount() == 0 ? 1 : data.getMax();
    // What varies only in its last digits is flat, and is drawn so.
    double size = Math.max(Math.abs(least), Math.abs(most));
    double pad = most - least > 1e-7 * size ? PADDING * (most - least) : size > 0 ? size / 2 : 1;
    return new Axis(label, least - pad, most + pad, false, categories);
  }
}
