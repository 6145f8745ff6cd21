package org.saltus.coupling.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.coupling.Sensitivity;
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
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.presentation.Curves;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Lists;

/** The sensitivity of the period. */
record SensitivityDocument(Sensitivity sensitivity, LimitCycle cycle, View view)
    implements AboutCycle {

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
    return head(cycle.accuracy().residual())
        .with("sensitivity", sensitivity.derivatives())
        .with("relative", relative())
        .with("omitted", sensitivity.omitted());
  }

  @Override
  public void text(Page page) {
    String verdict =
        sensitivity.derivatives().keySet().stream()
            .findFirst()
            .map(name -> ", most sensitive to " + subject().label(name))
            .orElse(", and no parameters to vary");
    page.line(subject().name() + ": period " + digits().duration(10) + verdict + digits().remark());
    columns().print(page, view, Subject.MOST_ROWS + 2, "parameter");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(columns().table());
  }

  /** A row for each parameter. */
  private Columns<String> columns() {
    Map<String, Double> slopes = sensitivity.derivatives();
    Map<String, Double> relative = relative();
    // A small derivative is what is left of terms as large as the largest.
    double size = relative.values().stream().mapToDouble(Math::abs).reduce(1, Math::max);
    ToDoubleFunction<String> slope = name -> slopes.getOrDefault(name, 0.0);
    ToDoubleFunction<String> effect = name -> relative.getOrDefault(name, 0.0);
    return Columns.of(List.copyOf(slopes.keySet()))
        .with("parameter", name -> name)
        .inText(
            name ->
                subject().label(name).equals(name)
                    ? name
                    : name + " (" + subject().label(name) + ")")
        .with("value", this::value)
        .with("dT/dp", slope, name -> error(slope.applyAsDouble(name), size * unit(name)))
        .with("(p/T) dT/dp", effect, name -> error(effect.applyAsDouble(name), size));
  }

  /** What the derivative by a parameter would be if its relative effect were 1. */
  private double unit(String name) {
    return value(name) == 0 ? 0 : cycle.period() / Math.abs(value(name));
  }

  private double error(double derivative, double size) {
    return cycle.accuracy().z() * Math.max(Math.abs(derivative), size);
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
    List<double[]> longer = bars.stream().filter(bar -> bar[0] >= 0).toList();
    List<double[]> shorter = bars.stream().filter(bar -> bar[0] < 0).toList();
    List<Series> series =
        List.of(
            Curves.of("lengthens the period", Style.BARS, Palette.distinct(1), longer),
            Curves.of("shortens the period", Style.BARS, Palette.distinct(0), shorter),
            new Series("", Style.RULES, Palette.INK, new double[1], new double[1]));
    List<String> labels = names.stream().map(subject()::label).toList();
    Axis parameters = new Axis("parameter", -0.6, names.size() - 0.4, false, labels);
    Plot plot = new Plot("", Axis.of("relative effect (p/T) dT/dp"), parameters, series);
    String cut = names.size() < relative.size() ? " (the " + names.size() + " largest)" : "";
    return Optional.of(
        new Figure(subject().name() + ": sensitivity of the period" + cut, List.of(plot)));
  }

  @Override
  public List<String> warnings() {
    return Lists.joined(
        cycle.warnings(),
        sensitivity.warnings(),
        sensitivity.omitted().entrySet().stream()
            .map(
                entry ->
                    "The period has no derivative by " + entry.getKey() + ": " + entry.getValue())
            .toList());
  }
}
