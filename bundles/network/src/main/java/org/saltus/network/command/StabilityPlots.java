package org.saltus.network.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.network.MasterStability;
import org.saltus.support.Cores;
import org.saltus.support.numeric.Vectors;

/** The master stability function over the complex plane. */
final class StabilityPlots {
  private static final int COLUMNS = 40;

  /** The rows above the real axis; those below mirror them. */
  private static final int ROWS = 13;

  private static final double MARGIN = 0.15;

  private StabilityPlots() {}

  /** The plane round 0, these points, and this range of the real axis. */
  static Plot plane(MasterStability function, List<double[]> points, double low, double high) {
    DoubleSummaryStatistics reals =
        DoubleStream.concat(
                DoubleStream.of(0, low, high), points.stream().mapToDouble(point -> point[0]))
            .summaryStatistics();
    double tallest = points.stream().mapToDouble(point -> Math.abs(point[1])).max().orElse(0);
    double span = Math.max(reals.getMax() - reals.getMin(), tallest);
    double margin = span > 0 ? MARGIN * span : 1 / function.cycle().period();
    double left = reals.getMin() - margin;
    double wide = (reals.getMax() + margin - left) / COLUMNS;
    double tall = Math.max(tallest + margin, wide * COLUMNS / 3) / ROWS;
    List<double[]> columns =
        Cores.map(
            COLUMNS + 1,
            j ->
                IntStream.rangeClosed(0, ROWS)
                    .mapToDouble(i -> function.exponent(left + j * wide, i * tall))
                    .toArray(),
            share -> {});
    List<double[]> cells = new ArrayList<>();
    List<double[]> border = new ArrayList<>();
    for (int j = 0; j <= COLUMNS; j++) {
      for (int i = -ROWS; i <= ROWS; i++) {
        cells.add(new double[] {left + j * wide, i * tall, columns.get(j)[Math.abs(i)]});
        if (j < COLUMNS && i < ROWS) {
          double[][] corners = new double[4][];
          for (int c = 0; c < 4; c++) {
            int column = j + (c + 1) / 2 % 2;
            int row = i + c / 2;
            corners[c] =
                new double[] {left + column * wide, row * tall, columns.get(column)[Math.abs(row)]};
          }
          addBorder(corners, border);
        }
      }
    }
    double[] values = Series.column(cells, 2);
    return new Plot(
        "the master stability function",
        Axis.of("Re β", left, left + COLUMNS * wide),
        Axis.of("Im β", -ROWS * tall, ROWS * tall),
        List.of(
            Series.of("", Series.Style.CELLS, Palette.FAINT, cells, 0, 1).with(values),
            Series.of("exponent 0", Series.Style.LINE, Palette.distinct(3), border, 0, 1),
            Series.of(
                points.isEmpty() ? "" : "strength × eigenvalue",
                Series.Style.FILLED,
                Palette.distinct(1),
                points,
                0,
                1)),
        Optional.of(Axis.of("exponent").fitted(Arrays.stream(values))));
  }

  /** Adds the lines between the places on a cell's sides where the value changes sign. */
  private static void addBorder(double[][] corners, List<double[]> border) {
    int found = 0;
    for (int c = 0; c < 4; c++) {
      double[] from = corners[c];
      double[] to = corners[(c + 1) % 4];
      if ((from[2] < 0) != (to[2] < 0)) {
        border.add(Vectors.plus(from, from[2] / (from[2] - to[2]), Vectors.minus(to, from)));
        if (++found % 2 == 0) {
          border.add(new double[] {Double.NaN, Double.NaN});
        }
      }
    }
  }
}
