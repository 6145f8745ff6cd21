package org.saltus.presentation;

import java.util.List;
import java.util.stream.IntStream;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;

/** Series made of points, each an array that begins with its two coordinates. */
public final class Curves {
  private Curves() {}

  /** The point that breaks a line. */
  public static double[] gap() {
    return new double[] {Double.NaN, Double.NaN};
  }

  /** The series of these points. */
  public static Series of(String name, Style style, int colour, List<double[]> points) {
    return Series.of(name, style, colour, points, 0, 1);
  }

  /** A line, with an open marker before each of its jumps and a filled one after. */
  public static List<Series> withJumps(Series line, List<double[]> before, List<double[]> after) {
    return List.of(
        line,
        of("just before a jump", Style.OPEN, line.colour(), before),
        of("just after", Style.FILLED, line.colour(), after));
  }

  /** Evenly spaced indices from 0 and below a count, at most so many. */
  public static int[] thinned(int count, int most) {
    return IntStream.range(0, count).filter(k -> k % (1 + (count - 1) / most) == 0).toArray();
  }
}
