package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Axis;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.numerics.Contours;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Curves;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Subject;
import org.saltus.presentation.SurfaceLines;
import org.saltus.presentation.Trace;
import org.saltus.support.Lists;
import org.saltus.support.Modes;

/**
 * The equilibria of a model in the plane of two variables, with its cycle. A planar model also gets
 * its nullclines, its surfaces and the manifolds of its saddles, and one of a single variable its
 * phase line.
 */
final class PhasePlane {
  private static final int CELLS = 150;

  /** The plot reaches this share of what it must hold beyond that. */
  private static final double MARGIN = 0.25;

  /** A manifold is drawn in steps of this share of the plot, and at most so many. */
  private static final double STEP = 1e-3;

  private static final int MOST_STEPS = 8000;
  private static final int MOST_SADDLES = 12;

  /** A rate that is above this share of its neighbours' at its root only jumps there. */
  private static final double JUMP = 1e-3;

  private final List<Equilibrium> rests;
  private final Subject subject;
  private final Model model;
  private final int[] shown;
  private final double[] discrete;
  private final double[] constants;
  private final List<Series> cycle;
  private final Axis across;
  private final Axis up;

  PhasePlane(List<Equilibrium> rests, Optional<LimitCycle> found, Subject subject) {
    this.rests = rests;
    this.subject = subject;
    Oscillator oscillator = subject.oscillator();
    model = oscillator.model();
    int[] drawn = subject.drawn(2);
    shown =
        new int[] {
          drawn[0], drawn.length > 1 ? drawn[1] : (drawn[0] + 1) % subject.variables().size()
        };
    discrete = (rests.isEmpty() ? oscillator.start() : rests.get(0).state()).discrete();
    constants = Modes.constants(oscillator, discrete);
    cycle =
        found
            .filter(each -> shown[0] != shown[1])
            .map(
                each ->
                    Trace.ofStates(each, each.period())
                        .curve("limit cycle", Style.LINE, Palette.INK, shown[0] + 1, shown[1] + 1))
            .orElse(List.of());
    across = axis(shown[0], Series::x);
    up = axis(shown[1], Series::y);
  }

  /** An axis holds the equilibria and the cycle or, if those are a mere point, its surroundings. */
  private Axis axis(int variable, Function<Series, double[]> values) {
    DoubleSummaryStatistics held =
        DoubleStream.concat(
                rests.stream().mapToDouble(rest -> rest.state().variables()[variable]),
                cycle.stream().flatMapToDouble(each -> Arrays.stream(values.apply(each))))
            .filter(Double::isFinite)
            .summaryStatistics();
    double size = rests.stream().mapToDouble(rest -> rest.size()[variable]).max().orElse(1);
    if (held.getCount() == 0) {
      held.accept(subject.oscillator().start().variables()[variable]);
    }
    double width = held.getMax() - held.getMin();
    double margin = width > STEP * size ? MARGIN * width : size;
    return Axis.of(subject.label(variable), held.getMin() - margin, held.getMax() + margin);
  }

  Plot plot() {
    int n = subject.variables().size();
    List<Series> markers =
        Portrait.rests(
            rests.stream()
                .collect(
                    Collectors.toMap(
                        Equilibrium::state,
                        rest -> rest.isStable().orElse(false),
                        (a, b) -> a,
                        LinkedHashMap::new)),
            x -> new double[] {x[shown[0]], n == 1 ? 0 : x[shown[1]]});
    if (n == 1) {
      List<double[]> line =
          IntStream.rangeClosed(0, 4 * CELLS)
              .mapToDouble(k -> value(across, k / (4.0 * CELLS)))
              .mapToObj(x -> new double[] {x, field(new double[] {x})[0]})
              .toList();
      return new Plot(
          "",
          across,
          Axis.of("d" + subject.label(0) + "/dt"),
          Lists.joined(List.of(Curves.of("", Style.LINE, Palette.INK, line)), markers));
    }
    return new Plot(
        "",
        across,
        up,
        Lists.joined(n == 2 && shown[0] != shown[1] ? planar() : List.of(), cycle, markers));
  }

  private List<Series> planar() {
    List<Series> series = new ArrayList<>();
    series.add(
        Curves.of(
            "switching surface",
            Style.THIN,
            Palette.GREY,
            SurfaceLines.of(subject.oscillator(), discrete, across, up, this::state)));
    for (int k = 0; k < 2; k++) {
      series.add(
          Curves.of(
              subject.label(shown[k]) + " nullcline",
              Style.THIN,
              Palette.distinct(2 * k),
              nullcline(shown[k])));
    }
    List<Equilibrium> saddles =
        rests.stream()
            .filter(
                rest ->
                    rest.eigenvalues().size() == 2
                        && rest.eigenvalues().get(0).re() > 0
                        && rest.eigenvalues().get(1).re() < 0)
            .limit(MOST_SADDLES)
            .toList();
    for (int mode = 0; mode < 2; mode++) {
      List<double[]> rows = new ArrayList<>();
      for (Equilibrium saddle : saddles) {
        double[] way = saddle.eigenvector(saddle.eigenvalues().get(mode))[0];
        rows.addAll(streamline(saddle.state().variables(), way, 1 - 2 * mode));
        rows.addAll(streamline(saddle.state().variables(), Vectors.times(-1, way), 1 - 2 * mode));
      }
      series.add(
          mode == 0
              ? Curves.of("unstable manifold", Style.DASHED, Palette.distinct(1), rows)
              : Curves.of("stable manifold", Style.LINE, Palette.distinct(3), rows));
    }
    return Lists.filter(series, each -> each.x().length > 0);
  }

  private static double value(Axis axis, double share) {
    return axis.low() + share * (axis.high() - axis.low());
  }

  /** The state of a planar model at a point of the plot, and the other way round. */
  private double[] state(double[] point) {
    return new double[] {point[shown[0]], point[shown[1]]};
  }

  private double[] field(double[] x) {
    Mode mode = Modes.at(model, x, constants);
    double[] rates = Vectors.times(Double.NaN, x);
    if (model.isDefined(mode, constants)) {
      model.field(mode).evaluate(x, constants, rates);
    }
    return rates;
  }

  private List<double[]> nullcline(int variable) {
    ToDoubleFunction<double[]> rate = point -> field(state(point))[variable];
    // The grid is shifted a little, so that no nullcline runs through its nodes.
    List<double[][]> grid =
        IntStream.rangeClosed(0, CELLS)
            .mapToObj(
                i ->
                    IntStream.rangeClosed(0, CELLS)
                        .mapToObj(
                            j ->
                                new double[] {
                                  value(across, (i + 0.013) / CELLS), value(up, (j + 0.007) / CELLS)
                                })
                        .map(point -> new double[] {point[0], point[1], rate.applyAsDouble(point)})
                        .toArray(double[][]::new))
            .toList();
    return Contours.broken(
        Contours.of(
            grid,
            (a, b) -> {
              DoubleFunction<double[]> between =
                  share -> Vectors.plus(a, share, Vectors.minus(b, a));
              double[] root =
                  between.apply(
                      Roots.between(
                          share -> rate.applyAsDouble(between.apply(share)), 0, a[2], 1, b[2]));
              return Math.abs(rate.applyAsDouble(root)) <= JUMP * Math.abs(a[2] - b[2])
                  ? root
                  : Curves.gap();
            }));
  }

  /**
   * The line of the field from a saddle, forwards or backwards in time, which no simulation can go.
   * It ends where it leaves the plot, meets a reset or turns round, as at a slide or an
   * equilibrium.
   */
  private List<double[]> streamline(double[] saddle, double[] way, int sense) {
    double[] size = state(new double[] {across.high() - across.low(), up.high() - up.low()});
    double[] middle = state(new double[] {value(across, 0.5), value(up, 0.5)});
    List<double[]> rows = new ArrayList<>(List.of(state(saddle)));
    double[] x = saddle;
    double[] heading = Vectors.unit(Vectors.quotient(way, size));
    Mode first = Modes.at(model, saddle, constants);
    for (int k = 0;
        k < MOST_STEPS && Vectors.distance(x, middle, size) < 1 && !passesReset(first, x);
        k++) {
      double[] next =
          Vectors.times(
              sense,
              Vectors.unit(
                  Vectors.quotient(
                      field(Vectors.plus(x, STEP / 2, Vectors.product(heading, size))), size)));
      if (!(Vectors.dot(next, heading) > -0.9)) {
        break;
      }
      heading = next;
      x = Vectors.plus(x, STEP, Vectors.product(heading, size));
      if (k % 4 == 0) {
        rows.add(state(x));
      }
    }
    return Lists.joined(rows, List.of(state(x), Curves.gap()));
  }

  private boolean passesReset(Mode first, double[] x) {
    Mode mode = Modes.at(model, x, constants);
    return IntStream.range(0, model.switches().size())
        .anyMatch(j -> model.switches().get(j).kind().resets() && mode.side(j) != first.side(j));
  }
}
