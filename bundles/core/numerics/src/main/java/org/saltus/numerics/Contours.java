package org.saltus.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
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
    BiFunction<double[], double[], Optional<double[]>> cut =
        (a, b) ->
            Double.isNaN(a[2] + b[2]) || (a[2] < 0) == (b[2] < 0)
                ? Optional.empty()
                : Optional.of(Arrays.copyOf(root.apply(a, b), 2)).filter(Vectors::isFinite);
    List<double[]> lines = new ArrayList<>();
    for (List<double[]> ends : cuts(grid, cut)) {
      for (int k = 1; k < ends.size(); k += 2) {
        lines.add(Vectors.joined(ends.get(k - 1), ends.get(k)));
      }
    }
    return lines;
  }

  /**
   * For each cell that a border passes through, the points at which it cuts the sides, in turn.
   *
   * @param grid rows of nodes
   * @param cut the point of the border between two nodes, if they lie on different sides of it
   */
  public static <N> List<List<double[]>> cuts(
      List<N[]> grid, BiFunction<N, N, Optional<double[]>> cut) {
    List<List<double[]>> cells = new ArrayList<>();
    for (int j = 1; j < grid.size(); j++) {
      N[] previous = grid.get(j - 1);
      N[] row = grid.get(j);
      for (int i = 1; i < row.length; i++) {
        List<N> corners = List.of(previous[i - 1], row[i - 1], row[i], previous[i]);
        List<double[]> ends = new ArrayList<>();
        for (int c = 0; c < 4; c++) {
          cut.apply(corners.get(c), corners.get((c + 1) % 4)).ifPresent(ends::add);
        }
        if (ends.size() > 1) {
          cells.add(ends);
        }
      }
    }
    return cells;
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
