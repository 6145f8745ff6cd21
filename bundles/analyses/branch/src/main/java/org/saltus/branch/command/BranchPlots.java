package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.branch.Branch;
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

/** The diagram of some branches, with their cycles and iPRCs. */
final class BranchPlots {
  /** The cycles that a picture shows, and those that a page can show on hovering. */
  private static final int SHOWN = 7;

  private static final int FRAMES = 63;
  private static final int MOST_POINTS_OF_FRAME = 400;

  /** Periods that differ by more than this factor get a logarithmic axis. */
  private static final double WIDE = 30;

  private final List<Branch> branches;
  private final Subject subject;
  private final int variable;
  private final List<Frame> frames = new ArrayList<>();

  private record Frame(Branch.Point point, LimitCycle cycle, boolean shown, int colour) {}

  BranchPlots(List<Branch> branches, Subject subject, boolean interrupted) {
    this.branches = branches;
    this.subject = subject;
    variable = subject.drawn(1)[0];
    List<Branch.Point> points =
        branches.stream().flatMap(branch -> branch.points().stream()).toList();
    int count = subject.view().isFull() ? FRAMES : SHOWN;
    for (int k = 0; k < count && !interrupted; k++) {
      Branch.Point point = points.get((int) ((k + 0.5) * points.size() / count));
      boolean shown = count == SHOWN || k % (FRAMES / SHOWN) == FRAMES / SHOWN / 2;
      int colour = Palette.graded(0.9 * k / (count - 1));
      // A cycle that is refused, as at a fold or where it grazes, is left out of the picture.
      Attempt.result(point::cycle)
          .ifPresent(cycle -> frames.add(new Frame(point, cycle, shown, colour)));
    }
  }

  /**
   * Whether the branch is stable just after a point. At a special point itself it is neither, so
   * the clearest of these decides.
   */
  static boolean isStable(Branch.Point from, Branch.Point fallback, Branch.Point to) {
    boolean border = !from.sequence().equals(to.sequence());
    return Stream.of(to, border ? to : from, fallback)
        .filter(
            point ->
                point.multipliers().size() < 2
                    || Math.abs(point.multipliers().get(1).modulus() - 1) > 1e-4)
        .findFirst()
        .orElse(to)
        .isStable();
  }

  List<Plot> plots() {
    String name = subject.variables().get(variable);
    DoubleSummaryStatistics periods =
        branches.stream()
            .flatMap(branch -> branch.points().stream())
            .mapToDouble(Branch.Point::period)
            .summaryStatistics();
    Axis period =
        periods.getMax() > WIDE * periods.getMin()
            ? new Axis("period", periods.getMin() / 1.3, 1.3 * periods.getMax(), true, List.of())
            : Axis.of("period");
    Axis across = Axis.of(branches.get(0).parameter());
    List<Series> extremes =
        Lists.joined(
            diagram(point -> point.low()[variable], false),
            diagram(point -> point.high()[variable], true));
    List<Plot> plots = new ArrayList<>();
    plots.add(new Plot("", across, Axis.of("extremes of " + name), extremes));
    plots.add(new Plot("", across, period, diagram(Branch.Point::period, true)));
    if (!frames.isEmpty()) {
      plots.add(curves(name, cycle -> Trace.ofStates(cycle, cycle.period()), false));
    }
    if (!frames.isEmpty() && Forcing.period(subject.oscillator()).isEmpty()) {
      plots.add(curves("z of " + name + ", over its largest modulus", Trace::ofAdjoint, true));
    }
    return plots;
  }

  private List<Series> diagram(ToDoubleFunction<Branch.Point> height, boolean named) {
    Function<Branch.Point, double[]> row =
        point -> new double[] {point.value(), height.applyAsDouble(point)};
    List<Series> series = new ArrayList<>();
    for (boolean stable : new boolean[] {true, false}) {
      List<double[]> rows = new ArrayList<>();
      for (Branch branch : branches) {
        List<Branch.Point> points = branch.points();
        for (int k = 0; k + 1 < points.size(); k++) {
          if (isStable(points.get(k), points.get(Math.max(0, k - 1)), points.get(k + 1))
              != stable) {
            rows.add(Curves.gap());
          } else {
            rows.addAll(List.of(row.apply(points.get(k)), row.apply(points.get(k + 1))));
          }
        }
        rows.add(Curves.gap());
      }
      series.add(
          stable
              ? Curves.of("stable", Style.LINE, Palette.INK, rows)
              : Curves.of("unstable", Style.DASHED, Palette.distinct(1), rows));
    }
    for (Frame frame : frames.stream().filter(Frame::shown).toList()) {
      String name = frame.equals(frames.get(0)) ? "a cycle drawn below" : "";
      series.add(Curves.of(name, Style.FILLED, frame.colour(), List.of(row.apply(frame.point()))));
    }
    List<double[]> handles = frames.stream().map(frame -> row.apply(frame.point())).toList();
    series.add(
        Curves.of("", Style.HANDLES, Palette.INK, handles)
            .with(IntStream.range(0, frames.size()).asDoubleStream().toArray()));
    for (Branch branch : branches) {
      // The first special point of a side branch is also one of the branch that it leaves.
      int first = branch.equals(branches.get(0)) ? 0 : 1;
      for (Branch.Special special : branch.special().subList(first, branch.special().size())) {
        List<double[]> place =
            List.of(new double[] {special.value(), height.applyAsDouble(special.point())});
        series.add(Series.of("special point", Style.OPEN, Palette.INK, place, 0, 1));
        if (named) {
          series.add(Curves.of(special.kind().key(), Style.LABELS, Palette.INK, place));
        }
      }
    }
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
        series.add(new Series("", Style.THIN, frame.colour(), curve.x(), y));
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
