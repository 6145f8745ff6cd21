package org.saltus.network.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.network.Network;
import org.saltus.numerics.Phases;
import org.saltus.presentation.Curves;

/** The plots of a network's phases. */
final class NetworkPlots {
  /**
   * A picture has room for so many rows or columns of cells, and for the names of so many nodes.
   */
  private static final int MOST_CELLS = 150;

  private static final int MOST_NAMED = 16;

  private static final int POINTS_ON_CIRCLE = 120;

  /** Nodes this near in phase share a label. */
  private static final double TOGETHER = 0.02;

  private NetworkPlots() {}

  /** Each node's phase less the first's: the phases themselves turn too fast for the samples. */
  static Plot raster(NetworkCourse course, List<String> names) {
    double[][] rows = course.isSimulated() ? course.simulated() : course.predicted();
    boolean named = names.size() <= MOST_NAMED;
    List<double[]> cells = new ArrayList<>();
    for (int k : Curves.thinned(rows.length, MOST_CELLS)) {
      for (int i : Curves.thinned(names.size(), MOST_CELLS)) {
        double lead = rows[k][i] - rows[k][0];
        cells.add(new double[] {course.times()[k], named ? i : i + 1, Phases.centred(lead)});
      }
    }
    return new Plot(
        course.isSimulated() ? "the full network" : "the phase model",
        time(course),
        named
            ? new Axis("node", -0.5, names.size() - 0.5, false, names)
            : Axis.of("node", 0.5, names.size() + 0.5),
        List.of(
            Series.of("", Style.CELLS, Palette.FAINT, cells, 0, 1).with(Series.column(cells, 2))),
        Optional.of(Axis.of("phase less the first node's", -0.5, 0.5)));
  }

  private static Axis time(NetworkCourse course) {
    return Axis.of("time", 0, course.times()[course.times().length - 1]);
  }

  static Plot order(NetworkCourse course) {
    return new Plot(
        "",
        time(course),
        Axis.of("order parameter R", -0.03, 1.03),
        List.of(
            new Series(
                course.isSimulated() ? "full network" : "",
                Style.LINE,
                Palette.INK,
                Arrays.copyOf(course.times(), course.simulated().length),
                NetworkCourse.orders(course.simulated())),
            new Series(
                "phase model",
                course.isSimulated() ? Style.DASHED : Style.LINE,
                Palette.distinct(4),
                course.times(),
                NetworkCourse.orders(course.predicted()))));
  }

  private static Series onCircle(String name, Style style, int colour, double... phases) {
    return new Series(
        name,
        style,
        colour,
        Arrays.stream(phases).map(phase -> Math.cos(2 * Math.PI * phase)).toArray(),
        Arrays.stream(phases).map(phase -> Math.sin(2 * Math.PI * phase)).toArray());
  }

  static Plot circle(Network.Locked state, List<String> names) {
    double[] phases = state.phases();
    double[] round =
        IntStream.rangeClosed(0, POINTS_ON_CIRCLE)
            .mapToDouble(k -> (double) k / POINTS_ON_CIRCLE)
            .toArray();
    double[] nodes =
        Arrays.stream(Curves.thinned(phases.length, MOST_CELLS))
            .mapToDouble(i -> phases[i])
            .toArray();
    List<Series> series = new ArrayList<>();
    series.add(onCircle("", Style.THIN, Palette.GREY, round));
    series.add(
        onCircle("", state.isStable() ? Style.FILLED : Style.OPEN, Palette.distinct(0), nodes));
    BitSet labelled = new BitSet();
    for (int i = 0;
        i < phases.length && phases.length <= MOST_NAMED;
        i = labelled.nextClearBit(i)) {
      double phase = phases[i];
      int[] together =
          IntStream.range(i, phases.length)
              .filter(j -> !labelled.get(j) && Phases.apart(phases[j], phase) < TOGETHER)
              .toArray();
      Arrays.stream(together).forEach(labelled::set);
      series.add(
          onCircle(
              together.length > 2
                  ? together.length + " nodes"
                  : Arrays.stream(together).mapToObj(names::get).collect(Collectors.joining(", ")),
              Style.LABELS,
              Palette.INK,
              phase));
    }
    return new Plot(
        "the locked state",
        Axis.of("cos 2π phase", -1.9, 1.9),
        Axis.of("sin 2π phase", -1.25, 1.25),
        series);
  }
}
