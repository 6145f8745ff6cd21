package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.branch.Branch;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Subject;
import org.saltus.presentation.Trace;
import org.saltus.support.Forcing;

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

  BranchPlots(List<Branch> branches, Subject subject, boolean hurried) {
    this.branches = branches;
    this.subject = subject;
    variable = subject.shown(1)[0];
    List<Branch.Point> points =
        branches.stream().flatMap(branch -> branch.points().stream()).toList();
    int count = hurried ? 0 : subject.view().isFull() ? FRAMES : SHOWN;
    for (int k = 0; k < count; k++) {
      Branch.Point point = points.get((int) ((k + 0.5) * points.size() / count));
      try {
        frames.add(
            new Frame(
                point,
                point.cycle(),
                count == SHOWN || k % (FRAMES / SHOWN) == FRAMES / SHOWN / 2,
                Palette.graded(0.9 * k / (count - 1))));
      } catch (SaltusException e) {
        // A cycle that is refused, as at a fold or where it grazes, is left out of the picture.
        if (e.reason() == Reason.CANCELLED) {
          throw e;
        }
      }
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
    List<Plot> plots =
        new ArrayList<>(
            List.of(
                new Plot(
                    "",
                    across,
                    Axis.of("extremes of " + name),
                    Subject.joined(
                        diagram(point -> point.low()[variable], false),
                        diagram(point -> point.high()[variable], true))),
                new Plot("", across, period, diagram(Branch.Point::period, true))));
    if (!frames.isEmpty()) {
      plots.add(curves(name, cycle -> Trace.ofStates(cycle, cycle.period()), false));
    }
    if (!frames.isEmpty() && Forcing.period(subject.oscillator()).isEmpty()) {
      plots.add(
          curves(
              "z of " + name + ", over its largest modulus",
              cycle ->
                  new Trace(
                      cycle,
                      cycle.period(),
                      (index, time) -> {
                        double[] z = new double[subject.variables().size()];
                        cycle.adjoint(index).at(time, z);
                        return z;
                      }),
              true));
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
            rows.add(new double[] {Double.NaN, Double.NaN});
          } else {
            rows.addAll(List.of(row.apply(points.get(k)), row.apply(points.get(k + 1))));
          }
        }
        rows.add(new double[] {Double.NaN, Double.NaN});
      }
      series.add(
          Series.of(
              stable ? "stable" : "unstable",
              stable ? Series.Style.LINE : Series.Style.DASHED,
              stable ? Palette.INK : Palette.distinct(1),
              rows,
              0,
              1));
    }
    for (Frame frame : frames.stream().filter(Frame::shown).toList()) {
      series.add(
          Series.of(
              frame.equals(frames.get(0)) ? "a cycle drawn below" : "",
              Series.Style.FILLED,
              frame.colour(),
              List.of(row.apply(frame.point())),
              0,
              1));
    }
    series.add(
        Series.of(
                "",
                Series.Style.HANDLES,
                Palette.INK,
                frames.stream().map(frame -> row.apply(frame.point())).toList(),
                0,
                1)
            .with(IntStream.range(0, frames.size()).asDoubleStream().toArray()));
    for (Branch branch : branches) {
      for (Branch.Special special :
          branch
              .special()
              .subList(branch.equals(branches.get(0)) ? 0 : 1, branch.special().size())) {
        List<double[]> place =
            List.of(new double[] {special.value(), height.applyAsDouble(special.point())});
        series.add(Series.of("special point", Series.Style.OPEN, Palette.INK, place, 0, 1));
        series.add(
            Series.of(
                special.kind().key(),
                Series.Style.LABELS,
                Palette.INK,
                named ? place : List.of(),
                0,
                1));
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
          tracer
              .apply(frame.cycle())
              .curve("", Series.Style.THIN, frame.colour(), 0, variable + 1)
              .get(0);
      double size =
          normalised
              ? Arrays.stream(curve.y())
                  .filter(Double::isFinite)
                  .map(Math::abs)
                  .reduce(Double.MIN_NORMAL, Math::max)
              : 1;
      double[] y = Vectors.times(1 / size, curve.y());
      series.addAll(
          frame.shown()
              ? List.of(new Series("", Series.Style.THIN, frame.colour(), curve.x(), y))
              : List.of());
      for (int j = 0; j < y.length; j++) {
        if (j % (1 + y.length / MOST_POINTS_OF_FRAME) == 0
            || j + 1 == y.length
            || Double.isNaN(y[j] + y[j + 1] + y[j - 1])) {
          all.add(new double[] {curve.x()[j], y[j], k});
        }
      }
    }
    series.add(
        Series.of("", Series.Style.FRAMES, Palette.distinct(1), all, 0, 1)
            .with(Series.column(all, 2)));
    return new Plot("", OrbitPlots.PHASE, Axis.of(label), series);
  }
}
