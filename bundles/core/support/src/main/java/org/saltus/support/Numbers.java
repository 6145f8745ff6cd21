package org.saltus.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Numbers as people read and type them, the same in every locale. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");
  private static final int MESSAGE_DIGITS = 6;
  private static final int MOST_COMPONENTS = 8;

  private Numbers() {}

  /**
   * The finite value of a decimal number. Java's own forms, such as 1d and NaN, are not numbers.
   */
  public static OptionalDouble parse(String text) {
    if (!DECIMAL.matcher(text).matches()) {
      return OptionalDouble.empty();
    }
    double value = Double.parseDouble(text);
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** The number to this many significant digits, without trailing zeros. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "infinity" : "-infinity";
    }
    if (value == 0) {
      return "0";
    }
    BigDecimal decimal = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = decimal.precision() - decimal.scale() - 1;
    return exponent >= -4 && exponent < Math.max(digits, MESSAGE_DIGITS)
        ? decimal.toPlainString()
        : decimal.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** A bound, to one digit and rounded up, so that it stays one. */
  public static String bound(double value) {
    return rounded(
        Double.isFinite(value)
            ? BigDecimal.valueOf(value).round(new MathContext(1, RoundingMode.UP)).doubleValue()
            : value,
        1);
  }

  /** The number with the digits that a message needs. */
  public static String brief(double value) {
    return rounded(value, MESSAGE_DIGITS);
  }

  /** A point, such as (1, 0.5), with the digits that a message needs. */
  public static String brief(double[] point) {
    return Arrays.stream(point)
        .limit(MOST_COMPONENTS)
        .mapToObj(Numbers::brief)
        .collect(Collectors.joining(", ", "(", point.length > MOST_COMPONENTS ? ", ...)" : ")"));
  }

  /** The number with enough digits to read it back exactly. */
  public static String exact(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value).replace('E', 'e');
  }
}
