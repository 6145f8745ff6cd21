package org.saltus.presentation;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.saltus.support.Numbers;

/** Numbers and counts in a line of text. */
public final class Prose {
  private static final int DIGITS = 7;

  private Prose() {}

  /** A number as the text shows it. */
  public static String number(double value) {
    return Double.isNaN(value) ? "-" : Numbers.rounded(value, DIGITS);
  }

  /** The imaginary part of a number as it follows the real part, such as "+2i"; empty for 0. */
  public static String imaginary(double value, double error, int digits) {
    String sign = value > 0 ? "+" : "-";
    return value == 0
        ? ""
        : sign + Numbers.rounded(Digits.within(Math.abs(value), error), digits) + "i";
  }

  /** A vector as the text shows it. */
  public static String vector(double[] values) {
    return Arrays.stream(values)
        .mapToObj(Prose::number)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** A count with its noun, such as "1 crossing" or "no crossings". */
  public static String count(int count, String noun) {
    return (count == 0 ? "no" : Integer.toString(count)) + " " + noun + (count == 1 ? "" : "s");
  }
}
