package org.saltus.iprc.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Axis;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.document.Table;
import org.saltus.iprc.KickResponse;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Curves;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Trace;
import org.saltus.report.View;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** The response to a finite kick. */
record KickDocument(KickResponse kick, View view) implements AboutCycle {
  private static final int ROWS = 8;

  private Columns<Integer> columns() {
    double[] phases = subject().phases();
    double[] shifts = kick.shifts();
    double[] linear =
        Arrays.stream(phases).map(at -> Vectors.dot(kick.response().at(at), kick.kick())).toArray();
    double error = cycle().accuracy().z();
    return Columns.indexed(phases.length)
        .with("phase", k -> phases[k])
        .with("shift", k -> shifts[k], k -> error)
        .with("linear", k -> linear[k], k -> error * Math.max(1, Vectors.largest(linear)));
  }

  private String label() {
    return IntStream.range(0, kick.kick().length)
        .filter(i -> kick.kick()[i] != 0)
        .mapToObj(i -> subject().label(i) + "=" + Numbers.brief(kick.kick()[i]))
        .collect(Collectors.joining(", ", "the kick ", ""));
  }

  private String verdict() {
    return kick.type().isPresent()
        ? "type " + kick.type().getAsInt() + " resetting"
        : "no type of resetting, since some kicks land where there is no phase";
  }

  @Override
  public LimitCycle cycle() {
    return kick.response().cycle();
  }

  @Override
  public Fields data() {
    return head(kick.response().residual())
        .with("kick", kick.kick())
        .with("type", kick.type().isPresent() ? Integer.valueOf(kick.type().getAsInt()) : null)
        .and(columns().data());
  }

  @Override
  public void text(Page page) {

    page.line(subject().name() + ": " + label() + " gives " + verdict() + digits().remark());
    IntStream rows = IntStream.range(0, ROWS).map(k -> k * view.samples() / ROWS);
    page.gap().table(columns().rowsAt(rows).text());
    page.line("Shifts are in cycles, and an advance is positive. The iPRC predicts 'linear'.");
  }

  /** A finite kick is simulated, so only the prediction of the iPRC can be one-sided. */
  @Override
  public List<String> warnings() {
    return IntStream.range(0, kick.kick().length)
        .filter(i -> kick.kick()[i] != 0)
        .boxed()
        .flatMap(i -> cycle().kickWarnings(i).stream())
        .toList();
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(columns().table());
  }

  private Plot shifts() {

    Trace linear =
        new Trace(
            cycle(),
            cycle().period(),
            (index, time) ->
                new double[] {Vectors.dot(kick.response().at(index, time), kick.kick())});
    return OrbitPlots.withCrossings(
        cycle(),
        OrbitPlots.PHASE,
        "shift (cycles; advance positive)",
        Lists.joined(
            linear.curve("iPRC · kick", Style.DASHED, Palette.distinct(1), 0, 1),
            broken("finite kick", Arrays.asList(kick.outline().toArray()))));
  }

  /** A curve, with both ends marked at each break that is not a mere turn of the circle. */
  static List<Series> broken(String name, List<double[]> rows) {
    int[] breaks =
        IntStream.range(1, rows.size() - 1)
            .filter(
                k ->
                    Double.isNaN(rows.get(k)[0])
                        && Phases.apart(rows.get(k - 1)[1], rows.get(k + 1)[1]) > 0.01)
            .toArray();
    return Curves.withJumps(
        Curves.of(name, Style.LINE, Palette.distinct(0), rows),
        Arrays.stream(breaks).mapToObj(k -> rows.get(k - 1)).toList(),
        Arrays.stream(breaks).mapToObj(k -> rows.get(k + 1)).toList());
  }

  @Override
  public Optional<Figure> figure() {
    List<double[]> transition = new ArrayList<>();
    for (double[] row : kick.outline().toArray()) {
      double phase = Double.isNaN(row[1]) ? row[1] : Phases.wrapped(row[0] + row[1]);
      // The line breaks where the new phase wraps round.
      if (!transition.isEmpty()
          && Math.abs(phase - transition.get(transition.size() - 1)[1]) > 0.5) {
        transition.add(Curves.gap());
      }
      transition.add(new double[] {row[0], phase});
    }
    Series unkicked =
        new Series("no kick", Style.THIN, Palette.GREY, new double[] {0, 1}, new double[] {0, 1});
    List<Series> series = Lists.joined(List.of(unkicked), broken("finite kick", transition));
    Plot map = new Plot("", OrbitPlots.PHASE, Axis.of("new phase (cycles)", 0, 1), series);
    return Optional.of(
        new Figure(subject().name() + ": " + label() + ", " + verdict(), List.of(shifts(), map)));
  }

  @Override
  public List<Plot> sketches() {
    return List.of(shifts());
  }
}
