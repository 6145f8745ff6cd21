package org.saltus.network.command;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.network.MasterStability;
import org.saltus.numerics.Contours;
import org.saltus.presentation.Curves;
import org.saltus.support.Cores;

/** The master stability function over the complex plane. */
final class StabilityPlots {
  private static final int COLUMNS = 40;

  /** The rows above the real axis; those below mirror them. */
  private static final int ROWS = 13;

  private static final double MARGIN = 0.15;

  private StabilityPlots() {}

  private static double[] node(MasterStability function, double re, double im) {
    return new double[] {re, im, function.exponent(re, im)};
  }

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
    IntFunction<double[][]> column =
        j ->
            IntStream.rangeClosed(-ROWS, ROWS)
                .mapToObj(i -> node(function, left + j * wide, i * tall))
                .toArray(double[][]::new);
    List<double[][]> grid = Cores.map(COLUMNS + 1, column, share -> {});
    List<double[]> cells = grid.stream().flatMap(Stream::of).toList();
    List<double[]> border = Contours.broken(Contours.of(grid, Contours::interpolated));
    String name = points.isEmpty() ? "" : "strength × eigenvalue";
    double[] values = Series.column(cells, 2);
    return new Plot(
        "the master stability function",
        Axis.of("Re β", left, left + COLUMNS * wide),
        Axis.of("Im β", -ROWS * tall, ROWS * tall),
        List.of(
            Series.of("", Style.CELLS, Palette.FAINT, cells, 0, 1).with(values),
            Series.of("exponent 0", Style.LINE, Palette.distinct(3), border, 0, 1),
            Curves.of(name, Style.FILLED, Palette.distinct(1), points)),
        Optional.of(Axis.of("exponent").fitted(Arrays.stream(values))));
  }
}
