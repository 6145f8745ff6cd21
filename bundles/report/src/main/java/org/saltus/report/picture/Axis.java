package org.saltus.report.picture;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.saltus.support.Numbers;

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

  /** Where a value lies, from 0 at the lower end to 1 at the upper. */
  double share(double value) {
    return logarithmic
        ? Math.log(value / low) / Math.log(high / low)
        : (value - low) / (high - low);
  }

  /** Round values to mark, about this many. */
  double[] ticks(int count) {
    if (!categories.isEmpty() || label.isEmpty()) {
      return IntStream.range(0, categories.size()).asDoubleStream().toArray();
    }
    if (logarithmic && high / low > 30) {
      int stride = 1 + (int) (Math.log10(high / low) / count);
      return IntStream.rangeClosed(
              (int) Math.ceil(Math.log10(low) - 1e-9), (int) Math.floor(Math.log10(high) + 1e-9))
          .filter(power -> power % stride == 0)
          .mapToDouble(power -> Math.pow(10, power))
          .toArray();
    }
    double rough = (high - low) / count;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        power * (rough / power > 7 ? 10 : rough / power > 3.2 ? 5 : rough / power > 1.4 ? 2 : 1);
    return LongStream.rangeClosed(
            (long) Math.ceil(low / step - 1e-9), (long) Math.floor(high / step + 1e-9))
        .limit(4L * count)
        .mapToDouble(k -> k * step)
        .toArray();
  }

  String tickLabel(double value) {
    String exact = Numbers.rounded(value, 9);
    return !categories.isEmpty()
        ? categories.get((int) value)
        : Math.abs(value) >= 1e5
            ? new BigDecimal(exact).stripTrailingZeros().toString().replace("E+", "e")
            : exact;
  }
}
