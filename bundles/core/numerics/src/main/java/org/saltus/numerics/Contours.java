package org.saltus.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where a function on a grid changes sign, by marching squares. */
public final class Contours {
  private Contours() {}

  /**
   * Short lines, each as the two coordinates of both its ends.
   *
   * @param grid rows of points, each its two coordinates and its value; NaN where there is none
   * @param root the place between two points at which the value is 0; NaN if it only jumps
   */
  public static List<double[]> of(List<double[][]> grid, BinaryOperator<double[]> root) {
    List<double[]> lines = new ArrayList<>();
    for (int j = 1; j < grid.size(); j++) {
      for (int i = 1; i < grid.get(j).length; i++) {
        double[][] corners = {
          grid.get(j - 1)[i - 1], grid.get(j)[i - 1], grid.get(j)[i], grid.get(j - 1)[i]
        };
        List<double[]> ends =
            IntStream.range(0, 4)
                .filter(
                    c ->
                        !Double.isNaN(corners[c][2] + corners[(c + 1) % 4][2])
                            && (corners[c][2] < 0) != (corners[(c + 1) % 4][2] < 0))
                .mapToObj(c -> Arrays.copyOf(root.apply(corners[c], corners[(c + 1) % 4]), 2))
                .filter(Vectors::isFinite)
                .toList();
        for (int k = 1; k < ends.size(); k += 2) {
          lines.add(Vectors.joined(ends.get(k - 1), ends.get(k)));
        }
      }
    }
    return lines;
  }

  /** The root by a straight line between two points. */
  public static double[] interpolated(double[] from, double[] to) {
    return Vectors.plus(from, from[2] / (from[2] - to[2]), Vectors.minus(to, from));
  }

  /** Lines as the points of one curve, with a break after each. */
  public static List<double[]> broken(List<double[]> lines) {
    return lines.stream()
        .flatMap(
            line ->
                Stream.of(
                    Arrays.copyOf(line, 2),
                    Arrays.copyOfRange(line, 2, 4),
                    new double[] {Double.NaN, Double.NaN}))
        .toList();
  }
}
