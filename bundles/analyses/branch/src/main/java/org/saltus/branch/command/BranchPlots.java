package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.branch.walk.Kind;
import org.saltus.branch.walk.OrbitSummary;
import org.saltus.branch.walk.Path;
import org.saltus.branch.walk.SpecialPoint;
import org.saltus.branch.walk.Summary;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Curves;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Subject;
import org.saltus.presentation.Trace;
import org.saltus.support.Attempt;
import org.saltus.support.Forcing;
import org.saltus.support.Lists;
import org.saltus.support.Names;

/** The diagram of some branches, with their cycles and iPRCs. */
final class BranchPlots {
  /** The cycles that a picture shows, and those that a page can show on hovering. */
  private static final int SHOWN = 7;

  private static final int FRAMES = 63;
  private static final int MOST_POINTS_OF_FRAME = 400;

  /** Periods that differ by more than this factor get a logarithmic axis. */
  private static final double WIDE = 30;

  private final String parameter;
  private final List<Path> rests;
  private final List<Path> cycles;
  private final Subject subject;
  private final int variable;
  private final List<Frame> frames = new ArrayList<>();

  private record Frame(OrbitSummary point, LimitCycle cycle, boolean shown, int colour) {}

  BranchPlots(
      String parameter, List<Path> rests, List<Path> cycles, Subject subject, boolean interrupted) {
    this.parameter = parameter;
    this.rests = rests;
    this.cycles = cycles;
    this.subject = subject;
    variable = subject.drawn(1)[0];
    List<Summary> points = cycles.stream().flatMap(path -> path.points().stream()).toList();
    int count = subject.view().isFull() ? FRAMES : SHOWN;
    for (int k = 0; k < count && !interrupted && !points.isEmpty(); k++) {
      OrbitSummary point = (OrbitSummary) points.get((int) ((k + 0.5) * points.size() / count));
      boolean shown = count == SHOWN || k % (FRAMES / SHOWN) == FRAMES / SHOWN / 2;
      int colour = Palette.graded(0.9 * k / (count - 1));
      // A cycle that is refused, as at a fold or where it grazes, is left out of the picture.
      Attempt.result(point::cycle)
          .ifPresent(cycle -> frames.add(new Frame(point, cycle, shown, colour)));
    }
  }

  List<Plot> plots(
      List<SpecialPoint> special, Function<SpecialPoint, String> names, Extremes extremes) {
    String name = subject.label(variable);
    Axis across = Axis.of(subject.label(parameter));
    List<Plot> plots = new ArrayList<>();
    plots.add(
        new Plot(
            "",
            across,
            Axis.of(rests.isEmpty() ? "extremes of " + name : name),
            extremes(
                point -> new double[] {point.low()[variable], point.high()[variable]},
                special,
                names)));
    if (!cycles.isEmpty()) {
      DoubleSummaryStatistics periods =
          cycles.stream()
              .flatMap(path -> path.points().stream())
              .mapToDouble(Summary::period)
              .summaryStatistics();
      String label = subject.time().replaceFirst("time", "period");
      Axis period =
          periods.getMax() > WIDE * periods.getMin()
              ? new Axis(label, periods.getMin() / 1.3, 1.3 * periods.getMax(), true, List.of())
              : Axis.of(label);
      List<Series> series = new ArrayList<>(ofCycles(Summary::period));
      special.stream()
          .filter(each -> each.point() instanceof OrbitSummary || each.kind() == Kind.HOPF)
          .forEach(
              each ->
                  series.addAll(marked(names.apply(each), each.value(), each.point().period())));
      plots.add(new Plot("", plots.get(0).x(), period, series));
    }
    for (int k = 0; k < extremes.names().size(); k++) {
      int index = k;
      plots.add(
          new Plot(
              "",
              plots.get(0).x(),
              Axis.of(Names.shortened(extremes.names().get(k))),
              extremes(point -> extremes.of(point, index), special, names)));
    }
    if (!frames.isEmpty()) {
      plots.add(curves(name, cycle -> Trace.ofStates(cycle, cycle.period()), false));
    }
    if (!frames.isEmpty() && Forcing.period(subject.oscillator()).isEmpty()) {
      plots.add(curves("z of " + name + ", over its largest modulus", Trace::ofAdjoint, true));
    }
    return plots;
  }

  /** The equilibria, and the least and the greatest value on each cycle. */
  private List<Series> extremes(
      Function<Summary, double[]> range,
      List<SpecialPoint> special,
      Function<SpecialPoint, String> names) {
    ToDoubleFunction<Summary> low = point -> range.apply(point)[0];
    ToDoubleFunction<Summary> high = point -> range.apply(point)[1];
    List<Series> series =
        new ArrayList<>(
            Lists.joined(
                lines(rests, " equilibrium", Palette.INK, high), ofCycles(low), ofCycles(high)));
    for (SpecialPoint each : special) {
      series.addAll(marked("", each.value(), low.applyAsDouble(each.point())));
      series.addAll(marked(names.apply(each), each.value(), high.applyAsDouble(each.point())));
    }
    return series;
  }

  /** A special point, with its label if it has one. */
  static List<Series> marked(String label, double x, double y) {
    List<double[]> place = List.of(new double[] {x, y});
    Series marker = Curves.of("special point", Style.OPEN, Palette.INK, place);
    return label.isEmpty()
        ? List.of(marker)
        : List.of(marker, Curves.of(label, Style.LABELS, Palette.INK, place));
  }

  /**
   * What is stable is solid, and what is not is dashed. Each run is one line, so that its dashes
   * are even.
   */
  private static List<Series> lines(
      List<Path> paths, String noun, int colour, ToDoubleFunction<Summary> height) {
    List<Series> series = new ArrayList<>();
    for (boolean stable : new boolean[] {true, false}) {
      List<double[]> rows = new ArrayList<>();
      for (Path path : paths) {
        List<Summary> points = path.points();
        for (int k = 0; k < points.size(); k++) {
          boolean arrives = k > 0 && path.isStableAfter(k - 1) == stable;
          boolean leaves = k + 1 < points.size() && path.isStableAfter(k) == stable;
          if (arrives && points.get(k - 1).wrapsBefore(points.get(k))) {
            rows.add(Curves.gap());
          }
          if (arrives || leaves) {
            rows.add(new double[] {points.get(k).value(), height.applyAsDouble(points.get(k))});
          }
          if (arrives && !leaves) {
            rows.add(Curves.gap());
          }
        }
      }
      if (!rows.isEmpty()) {
        series.add(
            Curves.of(
                PathText.stability(stable) + noun,
                stable ? Style.LINE : Style.DASHED,
                colour,
                rows));
      }
    }
    return series;
  }

  private List<Series> ofCycles(ToDoubleFunction<Summary> height) {
    Function<Summary, double[]> row =
        point -> new double[] {point.value(), height.applyAsDouble(point)};
    List<Series> series = lines(cycles, " cycle", Palette.distinct(1), height);
    for (Frame frame : frames.stream().filter(Frame::shown).toList()) {
      String name = frame.equals(frames.get(0)) ? "a cycle drawn below" : "";
      series.add(Curves.of(name, Style.FILLED, frame.colour(), List.of(row.apply(frame.point()))));
    }
    List<double[]> handles = frames.stream().map(frame -> row.apply(frame.point())).toList();
    series.add(
        Curves.of("", Style.HANDLES, Palette.INK, handles)
            .with(IntStream.range(0, frames.size()).asDoubleStream().toArray()));
    return series;
  }

  private Plot curves(String label, Function<LimitCycle, Trace> tracer, boolean normalised) {
    List<Series> series = new ArrayList<>();
    List<double[]> all = new ArrayList<>();
    for (int k = 0; k < frames.size(); k++) {
      Frame frame = frames.get(k);
      Series curve =
          tracer.apply(frame.cycle()).curve("", Style.THIN, frame.colour(), 0, variable + 1).get(0);
      double size =
          normalised
              ? Arrays.stream(curve.y())
                  .filter(Double::isFinite)
                  .map(Math::abs)
                  .reduce(Double.MIN_NORMAL, Math::max)
              : 1;
      double[] y = Vectors.times(1 / size, curve.y());
      if (frame.shown()) {
        series.add(
            new Series(
                "",
                frame.point().isStable() ? Style.THIN : Style.DASHED,
                frame.colour(),
                curve.x(),
                y));
      }
      for (int j = 0; j < y.length; j++) {
        if (j % (1 + y.length / MOST_POINTS_OF_FRAME) == 0
            || j + 1 == y.length
            || Double.isNaN(y[j] + y[j + 1] + y[j - 1])) {
          all.add(new double[] {curve.x()[j], y[j], k});
        }
      }
    }
    series.add(
        Series.of("", Style.FRAMES, Palette.distinct(1), all, 0, 1).with(Series.column(all, 2)));
    return new Plot("", OrbitPlots.PHASE, Axis.of(label), series);
  }
}
