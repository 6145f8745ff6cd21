package org.saltus.presentation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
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
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;

/** An orbit in the space of its variables: a plane, or three variables in projection. */
public final class Portrait {
  private static final double[] NO_POINT = {Double.NaN, Double.NaN};

  /** Other starts are this many times as far from the middle of the orbit as its own points. */
  private static final double[] SPREADS = {1.35, 0.45, 1.35, 0.45};

  private static final double AZIMUTH = Math.toRadians(28);
  private static final double ELEVATION = Math.toRadians(24);
  private static final double PATCH = 0.09;
  private static final double BARB = 0.02;
  private static final int MOST_PATCHES = 24;

  private final Orbit orbit;
  private final Subject subject;
  private final Trace trace;
  private final int[] shown;
  private final double[] low;
  private final double[] range;
  private final double unit;

  public Portrait(Orbit orbit, Subject subject) {
    this.orbit = orbit;
    this.subject = subject;
    unit = orbit instanceof LimitCycle cycle ? cycle.period() : 1;
    int[] chosen = subject.shown(3);
    shown = Arrays.copyOf(chosen, Math.min(3, chosen.length));
    List<double[]> states = Trace.ofStates(orbit, unit).rows();
    int n = subject.variables().size();
    low =
        IntStream.range(0, n)
            .mapToDouble(i -> states.stream().mapToDouble(row -> row[i + 1]).min().orElseThrow())
            .toArray();
    range =
        IntStream.range(0, n)
            .mapToDouble(
                i -> states.stream().mapToDouble(row -> row[i + 1] - low[i]).max().orElseThrow())
            .map(width -> width > 0 ? width : 1)
            .toArray();
    trace = projected(orbit);
  }

  /** One variable has no portrait but its phase line, with the speed above each point. */
  private Trace projected(Orbit other) {
    return new Trace(
        other,
        unit,
        (index, time) ->
            shown.length == 1
                ? new double[] {
                  other.pieces().get(index).state(time)[shown[0]],
                  other.pieces().get(index).field(time)[shown[0]]
                }
                : project(other.pieces().get(index).state(time)));
  }

  private double[] project(double[] x) {
    return shown.length == 2
        ? new double[] {x[shown[0]], x[shown[1]]}
        : inCube(Arrays.stream(shown).mapToDouble(i -> (x[i] - low[i]) / range[i]).toArray());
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
      try {
        Trajectory other =
            orbit
                .oscillator()
                .simulate(
                    State.of(
                        Vectors.plus(middle, SPREADS[k], Vectors.minus(on.variables(), middle)),
                        on.discrete()),
                    duration);
        // One that runs away would only shrink the rest.
        if (Vectors.distance(other.stateAt(duration).variables(), middle, range) < 2) {
          others.addAll(trajectory("from other starts", other));
        }
      } catch (SaltusException e) {
        // A start that the model cannot follow is left out of the picture.
        if (e.reason() == Reason.CANCELLED) {
          throw e;
        }
      }
    }
    return plot(others);
  }

  /** Another trajectory, drawn lightly from a dot at its start. */
  public List<Series> trajectory(String name, Trajectory other) {
    List<double[]> rows = projected(other).rows(1, 2);
    return List.of(
        Series.of(name, Series.Style.THIN, Palette.distinct(4), rows, 1, 2),
        Series.of("", Series.Style.DOTS, Palette.distinct(4), rows.subList(0, 1), 1, 2));
  }

  /** Arrows from these states along these displacements. One variable alone has none. */
  public Series arrows(
      String name, int colour, List<double[]> states, List<double[]> displacements) {
    List<double[]> rows = trace.rows();
    double[] sizes =
        IntStream.of(1, 2)
            .mapToDouble(
                k -> {
                  DoubleSummaryStatistics values =
                      rows.stream().mapToDouble(row -> row[k]).summaryStatistics();
                  return Math.max(Double.MIN_NORMAL, values.getMax() - values.getMin());
                })
            .toArray();
    List<double[]> lines = new ArrayList<>();
    for (int k = 0; k < states.size() && shown.length > 1; k++) {
      double[] tail = project(states.get(k));
      double[] tip = project(Vectors.plus(states.get(k), 1, displacements.get(k)));
      double[] shaft = Vectors.quotient(Vectors.minus(tip, tail), sizes);
      double[] back =
          Vectors.times(-Math.min(1.0 / 3, BARB / Math.hypot(shaft[0], shaft[1])), shaft);
      DoubleFunction<double[]> barb =
          side ->
              Vectors.plus(
                  tip,
                  1,
                  Vectors.product(
                      new double[] {back[0] - side * back[1], back[1] + side * back[0]}, sizes));
      lines.addAll(List.of(tail, tip, NO_POINT, barb.apply(0.4), tip, barb.apply(-0.4), NO_POINT));
    }
    return Series.of(name, Series.Style.THIN, colour, lines, 0, 1);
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
    List<Series> own =
        trace.curve(
            orbit instanceof LimitCycle ? "limit cycle" : "trajectory",
            Series.Style.LINE,
            Palette.INK,
            1,
            2);
    List<String> names = subject.names("", shown);
    List<Series> frame = shown.length == 3 ? cube() : List.of();
    Axis x =
        axis(shown.length == 3 ? "" : names.get(0), Subject.joined(frame, own), under, Series::x);
    Axis y =
        axis(
            shown.length == 3 ? "" : shown.length == 1 ? "d" + names.get(0) + "/dt" : names.get(1),
            Subject.joined(frame, own),
            under,
            Series::y);
    boolean planar = subject.variables().size() == 2 && shown.length == 2 && shown[0] != shown[1];
    List<Series> surfaces = List.of(planar ? SurfaceLines.of(orbit, shown, x, y) : patches());
    List<double[]> start = trace.rows().subList(0, 1);
    return new Plot(
        shown.length == 3 ? "in projection, each axis over its variable's range" : "",
        x,
        y,
        Subject.joined(
            frame,
            surfaces,
            under,
            own,
            List.of(
                Series.of(
                    orbit instanceof LimitCycle ? "phase zero" : "start",
                    Series.Style.FILLED,
                    Palette.distinct(3),
                    start,
                    1,
                    2))));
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
      axes.add(
          Series.of(
              subject.label(i)
                  + " axis, "
                  + Numbers.rounded(Math.abs(low[i]) < 1e-6 * range[i] ? 0 : low[i], 3)
                  + " to "
                  + Numbers.rounded(low[i] + range[i], 3),
              Series.Style.DASHED,
              Palette.distinct(i),
              List.of(inCube(0, 0, 0), inCube(tip)),
              0,
              1));
    }
    return axes;
  }

  /**
   * Where a surface cannot be drawn whole, a patch of it round each crossing, in the variables
   * shown.
   */
  private Series patches() {
    List<double[]> outline = new ArrayList<>();
    for (Crossing crossing :
        orbit.crossings().size() <= MOST_PATCHES && shown.length > 1
            ? orbit.crossings()
            : List.<Crossing>of()) {
      double[] normal =
          Arrays.stream(shown).mapToDouble(i -> crossing.normal()[i] * range[i]).toArray();
      if (Vectors.largest(normal) > 0) {
        double[][] basis = Matrices.tangentBasis(normal);
        for (int[] corner : new int[][] {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}, {1, 1}}) {
          double[] x = crossing.point();
          IntStream.range(0, shown.length)
              .forEach(
                  k ->
                      x[shown[k]] +=
                          PATCH
                              * range[shown[k]]
                              * (corner[0] * basis[0][k]
                                  + (basis.length > 1 ? corner[1] * basis[1][k] : 0)));
          outline.add(project(x));
        }
        outline.add(NO_POINT);
      }
    }
    return Series.of(SurfaceLines.NAME, Series.Style.THIN, Palette.GREY, outline, 0, 1);
  }
}
