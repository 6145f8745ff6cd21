package org.saltus.report.picture;

import java.math.BigDecimal;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.saltus.document.Axis;
import org.saltus.support.Numbers;

/** Where the values of an axis lie, and which of them are marked. */
record Ruler(Axis axis) {
  /** Where a value lies, from 0 at the lower end to 1 at the upper. */
  double share(double value) {
    return axis.logarithmic()
        ? Math.log(value / axis.low()) / Math.log(axis.high() / axis.low())
        : (value - axis.low()) / (axis.high() - axis.low());
  }

  /** Round values to mark, about this many. */
  double[] ticks(int count) {
    if (!axis.categories().isEmpty() || axis.label().isEmpty()) {
      return IntStream.range(0, axis.categories().size()).asDoubleStream().toArray();
    }
    if (axis.logarithmic() && axis.high() / axis.low() > 30) {
      int stride = 1 + (int) (Math.log10(axis.high() / axis.low()) / count);
      return IntStream.rangeClosed(
              (int) Math.ceil(Math.log10(axis.low()) - 1e-9),
              (int) Math.floor(Math.log10(axis.high()) + 1e-9))
          .filter(power -> power % stride == 0)
          .mapToDouble(power -> Math.pow(10, power))
          .toArray();
    }
    double rough = (axis.high() - axis.low()) / count;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        power * (rough / power > 7 ? 10 : rough / power > 3.2 ? 5 : rough / power > 1.4 ? 2 : 1);
    return LongStream.rangeClosed(
            (long) Math.ceil(axis.low() / step - 1e-9),
            (long) Math.floor(axis.high() / step + 1e-9))
        .limit(4L * count)
        .mapToDouble(k -> k * step)
        .toArray();
  }

  String tickLabel(double value) {
    String exact = Numbers.rounded(value, 9);
    return !axis.categories().isEmpty()
        ? axis.categories().get((int) value)
        : Math.abs(value) >= 1e5
            ? new BigDecimal(exact).stripTrailingZeros().toString().replace("E+", "e")
            : exact;
  }
}
