package org.saltus.coupling.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.saltus.coupling.Sensitivity;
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
import org.saltus.presentation.Digits;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.report.View;

/** The sensitivity of the period. */
final class SensitivityDocument implements Document {
  private final Sensitivity sensitivity;
  private final LimitCycle cycle;
  private final Subject subject;

  SensitivityDocument(Sensitivity sensitivity, LimitCycle cycle, View view) {
    this.sensitivity = sensitivity;
    this.cycle = cycle;
    subject = new Subject(cycle.oscillator(), view);
  }

  private double value(String name) {
    return cycle.oscillator().parameters().getOrDefault(name, Double.NaN);
  }

  /** The relative change of the period for a relative change of each parameter. */
  private Map<String, Double> relative() {
    Map<String, Double> relative = new LinkedHashMap<>(sensitivity.derivatives());
    relative.replaceAll((name, slope) -> slope * value(name) / cycle.period() + 0.0);
    return relative;
  }

  @Override
  public Fields data() {
    return subject
        .head(cycle, cycle.accuracy().residual())
        .with("sensitivity", sensitivity.derivatives())
        .with("relative", relative())
        .with("omitted", sensitivity.omitted());
  }

  @Override
  public void text(Page page) {
    Digits digits = new Digits(cycle);
    // A small derivative is what is left of terms as large as the largest.
    double size = relative().values().stream().mapToDouble(Math::abs).reduce(1, Math::max);
    Table table =
        table((value, unit) -> digits.likeZ(value, Math.max(Math.abs(value), size * unit)));
    page.line(
        subject.name()
            + ": period "
            + digits.duration(10)
            + (table.rows().isEmpty()
                ? ", and no parameters to vary"
                : ", most sensitive to " + subject.label(table.rows().get(0).get(0).toString()))
            + digits.remark());
    int count =
        subject.view().isFull()
            ? table.rows().size()
            : Math.min(table.rows().size(), Subject.MOST_ROWS + 2);
    if (count > 0) {
      page.gap()
          .table(
              new Table(
                  table.columns(),
                  table.rows().stream().limit(count).map(this::labelled).toList()));
    }
    if (count < table.rows().size()) {
      page.line(
          "  Not shown: "
              + Prose.count(table.rows().size() - count, "parameter")
              + ". See --full.");
    }
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(table((value, unit) -> value));
  }

  /** The table, with each derivative cut given what it would be for a relative one of 1. */
  private Table table(DoubleBinaryOperator cut) {
    Map<String, Double> relative = relative();
    List<List<Object>> rows = new ArrayList<>();
    sensitivity
        .derivatives()
        .forEach(
            (name, slope) ->
                rows.add(
                    List.of(
                        name,
                        value(name),
                        cut.applyAsDouble(
                            slope, value(name) == 0 ? 0 : cycle.period() / Math.abs(value(name))),
                        cut.applyAsDouble(relative.getOrDefault(name, 0.0), 1))));
    return new Table(List.of("parameter", "value", "dT/dp", "(p/T) dT/dp"), rows);
  }

  @Override
  public Optional<Figure> figure() {
    Map<String, Double> relative = relative();
    List<String> names =
        new ArrayList<>(relative.keySet().stream().limit(OrbitPlots.MOST_VARIABLES).toList());
    Collections.reverse(names);
    List<double[]> bars =
        IntStream.range(0, names.size())
            .mapToObj(k -> new double[] {relative.getOrDefault(names.get(k), 0.0), k})
            .toList();
    List<Series> series =
        List.of(
            Series.of(
                "lengthens the period",
                Series.Style.BARS,
                Palette.distinct(1),
                bars.stream().filter(bar -> bar[0] >= 0).toList(),
                0,
                1),
            Series.of(
                "shortens the period",
                Series.Style.BARS,
                Palette.distinct(0),
                bars.stream().filter(bar -> bar[0] < 0).toList(),
                0,
                1),
            new Series("", Series.Style.RULES, Palette.INK, new double[1], new double[1]));
    return Optional.of(
        new Figure(
            subject.name()
                + ": sensitivity of the period"
                + (names.size() < relative.size() ? " (the " + names.size() + " largest)" : ""),
            List.of(
                new Plot(
                    "",
                    Axis.of("relative effect (p/T) dT/dp"),
                    new Axis(
                        "parameter",
                        -0.6,
                        names.size() - 0.4,
                        false,
                        names.stream().map(subject::label).toList()),
                    series))));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(cycle.oscillator());
  }

  @Override
  public List<String> warnings() {
    return Subject.joined(
        cycle.warnings(),
        sensitivity.warnings(),
        sensitivity.omitted().entrySet().stream()
            .map(
                entry ->
                    "The period has no derivative by " + entry.getKey() + ": " + entry.getValue())
            .toList());
  }

  private List<Object> labelled(List<?> row) {
    String name = row.get(0).toString();
    return Subject.joined(
        List.of(subject.label(name).equals(name) ? name : name + " (" + subject.label(name) + ")"),
        row.subList(1, row.size()));
  }
}
