package org.saltus.iprc.command;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Table;
import org.saltus.iprc.KickResponse;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Digits;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Subject;
import org.saltus.presentation.Trace;
import org.saltus.support.Numbers;

/** The response to a finite kick. */
record KickDocument(KickResponse kick, Subject subject) implements Document {
  private static final int ROWS = 8;

  private double[] predicted() {
    return Arrays.stream(subject.phases())
        .map(phase -> Vectors.dot(kick.response().at(phase), kick.kick()))
        .toArray();
  }

  private String label() {
    return IntStream.range(0, kick.kick().length)
        .filter(i -> kick.kick()[i] != 0)
        .mapToObj(i -> subject.label(i) + "=" + Numbers.brief(kick.kick()[i]))
        .collect(Collectors.joining(", ", "the kick ", ""));
  }

  private String verdict() {
    return kick.type().isPresent()
        ? "type " + kick.type().getAsInt() + " resetting"
        : "no type of resetting, since some kicks land where there is no phase";
  }

  @Override
  public Fields data() {
    return subject
        .head(kick.response().cycle(), kick.response().residual())
        .with("kick", kick.kick())
        .with("type", kick.type().isPresent() ? Integer.valueOf(kick.type().getAsInt()) : null)
        .with("phase", subject.phases())
        .with("shift", kick.shifts())
        .with("linear", predicted());
  }

  @Override
  public void text(Page page) {
    Digits digits = new Digits(kick.response().cycle());
    double size = Math.max(1, Vectors.largest(predicted()));
    page.line(subject.name() + ": " + label() + " gives " + verdict() + digits.remark());
    Table table = table().orElseThrow();
    page.gap()
        .table(
            new Table(
                table.columns(),
                IntStream.range(0, ROWS)
                    .map(k -> k * table.rows().size() / ROWS)
                    .distinct()
                    .mapToObj(table.rows()::get)
                    .map(
                        row ->
                            List.of(
                                row.get(0),
                                digits.likeZ((Double) row.get(1), 1),
                                digits.likeZ((Double) row.get(2), size)))
                    .toList()));
    page.line("Shifts are in cycles, and an advance is positive. The iPRC predicts 'linear'.");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            List.of("phase", "shift", "linear"),
            Arrays.asList(
                Matrices.transpose(
                    new double[][] {subject.phases(), kick.shifts(), predicted()}))));
  }

  private Plot shifts() {
    LimitCycle cycle = kick.response().cycle();
    Trace linear =
        new Trace(
            cycle,
            cycle.period(),
            (index, time) ->
                new double[] {Vectors.dot(kick.response().at(index, time), kick.kick())});
    return new Plot(
        "",
        OrbitPlots.PHASE,
        Axis.of("shift (cycles; advance positive)"),
        Subject.joined(
            List.of(OrbitPlots.crossings(cycle, cycle.period())),
            linear.curve("iPRC · kick", Series.Style.DASHED, Palette.distinct(1), 0, 1),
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
    int colour = Palette.distinct(0);
    return List.of(
        Series.of(name, Series.Style.LINE, colour, rows, 0, 1),
        Series.of(
            "just before a jump",
            Series.Style.OPEN,
            colour,
            Arrays.stream(breaks).mapToObj(k -> rows.get(k - 1)).toList(),
            0,
            1),
        Series.of(
            "just after",
            Series.Style.FILLED,
            colour,
            Arrays.stream(breaks).mapToObj(k -> rows.get(k + 1)).toList(),
            0,
            1));
  }

  @Override
  public Optional<Figure> figure() {
    List<double[]> transition =
        Subject.unwrapped(
            Arrays.stream(kick.outline().toArray())
                .map(
                    row ->
                        new double[] {
                          row[0], Double.isNaN(row[1]) ? row[1] : Phases.wrapped(row[0] + row[1])
                        })
                .toList());
    Series unkicked =
        new Series(
            "no kick", Series.Style.THIN, Palette.GREY, new double[] {0, 1}, new double[] {0, 1});
    return Optional.of(
        new Figure(
            subject.name() + ": " + label() + ", " + verdict(),
            List.of(
                shifts(),
                new Plot(
                    "",
                    OrbitPlots.PHASE,
                    Axis.of("new phase (cycles)", 0, 1),
                    Subject.joined(List.of(unkicked), broken("finite kick", transition))))));
  }

  @Override
  public List<Plot> sketches() {
    return List.of(shifts());
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(subject.oscillator());
  }

  @Override
  public List<String> warnings() {
    return kick.response().cycle().warnings();
  }
}
