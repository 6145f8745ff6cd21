package org.saltus.presentation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Orbit;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Forcing;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;
import org.saltus.support.RestStates;

/** An orbit in the space of its variables: a plane, or three variables in projection. */
public final class Portrait {

  /** Other starts are this many times as far from the middle of the orbit as its own points. */
  private static final double[] SPREADS = {1.35, 0.45, 1.35, 0.45};

  private static final double AZIMUTH = Math.toRadians(28);
  private static final double ELEVATION = Math.toRadians(24);
  private static final double PATCH = 0.09;
  private static final double BARB = 0.02;
  private static final int MOST_PATCHES = 24;

  /** Equilibria are looked for from so many states, in a model of at most so many variables. */
  private static final int GUESSES = 24;

  private static final int MOST_FOR_RESTS = 60;

  private final Orbit orbit;
  private final Subject subject;
  private final Trace trace;
  private final int[] shown;
  private final double[] low;
  private final double[] range;
  private final double unit;

  /** The period of the forcing, if its phase is the horizontal axis; else 0. */
  private final double forcing;

  public Portrait(Orbit orbit, Subject subject) {
    this.orbit = orbit;
    this.subject = subject;
    unit = OrbitPlots.unit(orbit);
    int n = subject.variables().size();
    int[] chosen = Arrays.stream(subject.drawn(3)).limit(3).toArray();
    forcing = chosen.length == 1 ? Forcing.period(orbit.oscillator()).orElse(0.0) : 0;
    shown = forcing > 0 ? new int[] {n - 1, chosen[0]} : chosen;
    List<double[]> states = Trace.ofStates(orbit, unit).rows();
    low = new double[n];
    range = new double[n];
    for (int i = 0; i < n; i++) {
      DoubleSummaryStatistics values =
          Arrays.stream(Series.column(states, i + 1)).summaryStatistics();
      low[i] = values.getMin();
      range[i] = values.getMax() > low[i] ? values.getMax() - low[i] : 1;
    }
    trace = projected(orbit);
  }

  private Trace projected(Orbit other) {
    return new Trace(other, unit, (index, time) -> project(other.pieces().get(index), time));
  }

  /** One variable has no portrait but its phase line, with the speed above each point. */
  private double[] project(Piece piece, double time) {
    return shown.length == 1
        ? new double[] {piece.state(time)[shown[0]], piece.field(time)[shown[0]]}
        : project(piece.state(time));
  }

  private double[] project(double[] x) {
    return shown.length == 2
        ? new double[] {forcing > 0 ? x[shown[0]] / forcing : x[shown[0]], x[shown[1]]}
        : inCube(Arrays.stream(shown).mapToDouble(i -> (x[i] - low[i]) / range[i]).toArray());
  }

  /** The state of a planar model at a point of the plot. */
  private double[] stateAt(double[] point) {
    double[] x = new double[2];
    x[shown[0]] = forcing > 0 ? point[0] * forcing : point[0];
    x[shown[1]] = point[1];
    return x;
  }

  private static double[] inCube(double... u) {
    double depth = u[0] * Math.sin(AZIMUTH) + u[1] * Math.cos(AZIMUTH);
    return new double[] {
      u[0] * Math.cos(AZIMUTH) - u[1] * Math.sin(AZIMUTH),
      u[2] * Math.cos(ELEVATION) + depth * Math.sin(ELEVATION)
    };
  }

  /** The orbit alone, with its surfaces. */
  public Plot plain() {
    return plot(List.of());
  }

  /** The orbit with trajectories from several starts. */
  Plot withNeighbours() {
    List<Series> others = new ArrayList<>();
    Piece last = orbit.pieces().get(orbit.pieces().size() - 1);
    double duration =
        orbit instanceof LimitCycle cycle ? 2 * cycle.period() : last.start() + last.duration();
    for (int k = 0; k < SPREADS.length && shown.length > 1; k++) {
      double share = (k + 0.4) / SPREADS.length;
      State on =
          orbit instanceof LimitCycle cycle
              ? cycle.stateAt(share)
              : ((Trajectory) orbit).stateAt(share * duration);
      double[] middle = Vectors.plus(low, 0.5, range);
      double[] start = Vectors.plus(middle, SPREADS[k], Vectors.minus(on.variables(), middle));
      // A start that the model cannot follow is left out, as is one that runs away and would only
      // shrink the rest.
      Attempt.result(() -> orbit.oscillator().simulate(State.of(start, on.discrete()), duration))
          .filter(other -> Vectors.distance(other.stateAt(duration).variables(), middle, range) < 2)
          .ifPresent(other -> others.addAll(trajectory("from other starts", other)));
    }
    return plot(others);
  }

  /** Another trajectory, drawn lightly from a dot at its start. */
  public List<Series> trajectory(String name, Trajectory other) {
    List<double[]> rows = projected(other).rows(1, 2);
    return List.of(
        Series.of(name, Style.THIN, Palette.distinct(4), rows, 1, 2),
        Series.of("", Style.DOTS, Palette.distinct(4), rows.subList(0, 1), 1, 2));
  }

  /** Arrows from these states along these displacements. One variable alone has none. */
  public Series arrows(
      String name, int colour, List<double[]> states, List<double[]> displacements) {
    List<double[]> rows = trace.rows();
    double[] sizes = {extent(Series.column(rows, 1)), extent(Series.column(rows, 2))};
    List<double[]> lines = new ArrayList<>();
    for (int k = 0; k < states.size() && shown.length > 1; k++) {
      double[] tail = project(states.get(k));
      double[] tip = project(Vectors.plus(states.get(k), 1, displacements.get(k)));
      double[] shaft = Vectors.quotient(Vectors.minus(tip, tail), sizes);
      double[] back =
          Vectors.times(-Math.min(1.0 / 3, BARB / Math.hypot(shaft[0], shaft[1])), shaft);
      lines.addAll(List.of(tail, tip, Curves.gap(), barb(tip, back, 0.4, sizes), tip));
      lines.addAll(List.of(barb(tip, back, -0.4, sizes), Curves.gap()));
    }
    return Series.of(name, Style.THIN, colour, lines, 0, 1);
  }

  /** The end of one side of an arrow's head. */
  private static double[] barb(double[] tip, double[] back, double side, double[] sizes) {
    double[] turned = {back[0] - side * back[1], back[1] + side * back[0]};
    return Vectors.plus(tip, 1, Vectors.product(turned, sizes));
  }

  private static double extent(double[] values) {
    DoubleSummaryStatistics statistics = Arrays.stream(values).summaryStatistics();
    return Math.max(Double.MIN_NORMAL, statistics.getMax() - statistics.getMin());
  }

  /** The size of a displacement, as a share of the ranges that are drawn. */
  public double size(double[] displacement) {
    return Arrays.stream(shown)
        .mapToDouble(i -> Math.abs(displacement[i]) / range[i])
        .max()
        .orElseThrow();
  }

  /** The orbit over other series, within axes that hold those of them that are near. */
  public Plot plot(List<Series> under) {
    boolean closed = orbit instanceof LimitCycle;
    List<Series> own =
        trace.curve(closed ? "limit cycle" : "trajectory", Style.LINE, Palette.INK, 1, 2);
    List<Series> frame = shown.length == 3 ? cube() : List.of();
    List<String> labels =
        switch (shown.length) {
          case 1 -> List.of(subject.label(shown[0]), "d" + subject.label(shown[0]) + "/dt");
          case 2 -> subject.names("", shown);
          default -> List.of("", "");
        };
    Axis x =
        forcing > 0
            ? Axis.of("phase of the forcing (cycles)", 0, 1)
            : axis(labels.get(0), Lists.joined(frame, own), under, Series::x);
    Axis y = axis(labels.get(1), Lists.joined(frame, own), under, Series::y);
    boolean planar = subject.variables().size() == 2 && shown.length == 2 && shown[0] != shown[1];
    List<double[]> outline =
        planar
            ? SurfaceLines.of(
                orbit.oscillator(), orbit.pieces().get(0).discrete(), x, y, this::stateAt)
            : patches();
    Series surfaces = Curves.of("switching surface", Style.THIN, Palette.GREY, outline);
    List<double[]> first = trace.rows().subList(0, 1);
    Series start =
        Series.of(closed ? "phase zero" : "start", Style.FILLED, Palette.distinct(3), first, 1, 2);
    String title = shown.length == 3 ? "in projection, each axis over its variable's range" : "";
    return new Plot(
        title,
        x,
        y,
        Lists.joined(frame, List.of(surfaces), under, own, restsInView(x, y), List.of(start)));
  }

  /**
   * The equilibria that are found from round the cycle and from inside it, and that lie within the
   * axes.
   */
  private List<Series> restsInView(Axis x, Axis y) {
    if (!(orbit instanceof LimitCycle cycle && orbit.oscillator() instanceof RestStates search)
        || shown.length == 1
        || low.length > MOST_FOR_RESTS) {
      return List.of();
    }
    double[] middle = Vectors.plus(low, 0.5, range);
    List<State> guesses =
        IntStream.range(0, GUESSES)
            .mapToObj(
                k -> {
                  State on = cycle.stateAt((k + 0.4) / GUESSES);
                  return State.of(
                      Vectors.plus(
                          middle, SPREADS[0] * (k % 4) / 3, Vectors.minus(on.variables(), middle)),
                      on.discrete());
                })
            .toList();
    Map<State, Boolean> found = new LinkedHashMap<>(search.restStates(guesses));
    found
        .keySet()
        .removeIf(
            rest -> {
              double[] point = project(rest.variables());
              return point[0] < x.low()
                  || point[0] > x.high()
                  || point[1] < y.low()
                  || point[1] > y.high()
                  || Vectors.distance(rest.variables(), middle, range) > 2;
            });
    return rests(found, this::project);
  }

  /** The markers of equilibria, each with whether it is stable. */
  public static List<Series> rests(Map<State, Boolean> found, UnaryOperator<double[]> projection) {
    return Stream.of(true, false)
        .filter(found::containsValue)
        .map(
            stable ->
                Curves.of(
                    stable ? "stable equilibrium" : "unstable equilibrium",
                    stable ? Style.FILLED : Style.OPEN,
                    Palette.distinct(5),
                    found.entrySet().stream()
                        .filter(each -> each.getValue().equals(stable))
                        .map(each -> projection.apply(each.getKey().variables()))
                        .toList()))
        .toList();
  }

  private static Axis axis(
      String label, List<Series> own, List<Series> others, Function<Series, double[]> values) {
    Axis tight =
        Axis.of(label)
            .fitted(own.stream().flatMapToDouble(series -> Arrays.stream(values.apply(series))));
    double reach = 0.3 * (tight.high() - tight.low());
    return Axis.of(label)
        .fitted(
            Stream.concat(own.stream(), others.stream())
                .flatMapToDouble(series -> Arrays.stream(values.apply(series)))
                .map(
                    value -> Math.max(tight.low() - reach, Math.min(tight.high() + reach, value))));
  }

  /** The three axes, each named with the range that it spans. */
  private List<Series> cube() {
    List<Series> axes = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      double[] tip = new double[3];
      tip[k] = 1;
      int i = shown[k];
      String from = Numbers.rounded(Math.abs(low[i]) < 1e-6 * range[i] ? 0 : low[i], 3);
      String name =
          subject.label(i) + " axis, " + from + " to " + Numbers.rounded(low[i] + range[i], 3);
      List<double[]> ends = List.of(inCube(0, 0, 0), inCube(tip));
      axes.add(Curves.of(name, Style.DASHED, Palette.distinct(i), ends));
    }
    return axes;
  }

  /**
   * Where a surface cannot be drawn whole, a patch of it round each crossing, in the variables
   * shown.
   */
  private List<double[]> patches() {
    List<double[]> outline = new ArrayList<>();
    if (orbit.crossings().size() > MOST_PATCHES || shown.length == 1) {
      return outline;
    }
    for (Crossing crossing : orbit.crossings()) {
      double[] normal =
          Arrays.stream(shown).mapToDouble(i -> crossing.normal()[i] * range[i]).toArray();
      if (Vectors.largest(normal) > 0) {
        double[][] basis = Matrices.tangentBasis(normal);
        for (int[] corner : new int[][] {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}, {1, 1}}) {
          double[] x = crossing.point();
          for (int k = 0; k < shown.length; k++) {
            double sideways = basis.length > 1 ? corner[1] * basis[1][k] : 0;
            x[shown[k]] += PATCH * range[shown[k]] * (corner[0] * basis[0][k] + sideways);
          }
          outline.add(project(x));
        }
        outline.add(Curves.gap());
      }
    }
    return outline;
  }
}
