package org.saltus.network.command;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
import org.saltus.network.MasterStability;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Subject;
import org.saltus.support.Numbers;

/** The master stability function at some points, along a range, or both. */
record MsfDocument(
    MasterStability function,
    String coupling,
    List<double[]> points,
    Optional<StabilityCurve> curve,
    List<String> remarks,
    Subject subject)
    implements Document {
  private static final int ROWS_IN_TEXT = 10;

  private double[] exponents() {
    return points.stream().mapToDouble(point -> function.exponent(point[0], point[1])).toArray();
  }

  @Override
  public Fields data() {
    Fields fields =
        subject
            .head(function.cycle(), function.cycle().accuracy().residual())
            .with("coupling", coupling);
    Optional<Fields> along =
        curve.map(
            each ->
                new Fields().with(each.axis(), each.values()).with("exponent", each.exponents()));
    if (points.isEmpty()) {
      fields.and(along.orElseThrow());
    } else {
      fields
          .with(
              "at",
              Fields.list(
                  points.size(),
                  k -> new Fields().with("re", points.get(k)[0]).with("im", points.get(k)[1])))
          .with("exponent", exponents());
      along.ifPresent(each -> fields.with("curve", each));
    }
    curve.ifPresent(each -> fields.with("stable", each.stable().toArray(double[][]::new)));
    return fields;
  }

  @Override
  public void text(Page page) {
    page.line(
        subject.name()
            + ": "
            + curve.map(MsfDocument::verdict).orElse("the master stability function"));
    page.line("Coupling " + coupling + new Digits(function.cycle()).remark());
    if (curve.filter(each -> each.axis().equals("strength")).isEmpty()) {
      page.line(
          "Synchrony needs a negative exponent at beta = strength x each eigenvalue of the"
              + " Laplacian but the zero.");
    }
    Table table = table().orElseThrow();
    int last = table.rows().size() - 1;
    page.gap()
        .table(
            !points.isEmpty()
                ? table
                : new Table(
                    table.columns(),
                    IntStream.rangeClosed(0, ROWS_IN_TEXT)
                        .map(k -> last * k / ROWS_IN_TEXT)
                        .distinct()
                        .mapToObj(table.rows()::get)
                        .toList()));
  }

  private static String verdict(StabilityCurve curve) {
    return curve.stable().isEmpty()
        ? "synchrony is stable nowhere in this range"
        : "synchrony is stable for "
            + curve.axis()
            + " from "
            + curve.stable().stream()
                .map(ends -> Numbers.brief(ends[0]) + " to " + Numbers.brief(ends[1]))
                .collect(Collectors.joining(" and from "));
  }

  @Override
  public Optional<Table> table() {
    double[] exponents = exponents();
    return Optional.of(
        points.isEmpty()
            ? Table.of(
                List.of(curve.orElseThrow().axis(), "exponent"),
                Arrays.asList(
                    Matrices.transpose(
                        new double[][] {
                          curve.orElseThrow().values(), curve.orElseThrow().exponents()
                        })))
            : Table.of(
                List.of("re", "im", "exponent"),
                IntStream.range(0, exponents.length)
                    .mapToObj(k -> new double[] {points.get(k)[0], points.get(k)[1], exponents[k]})
                    .toList()));
  }

  private static Plot along(StabilityCurve curve) {
    double[] ends = {curve.values()[0], curve.values()[curve.values().length - 1]};
    return new Plot(
        "",
        Axis.of(curve.axis().equals("beta") ? "β" : curve.axis(), ends[0], ends[1]),
        Axis.of("exponent"),
        List.of(
            new Series("", Series.Style.DASHED, Palette.GREY, ends, new double[2]),
            new Series(
                "", Series.Style.LINE, Palette.distinct(0), curve.values(), curve.exponents())));
  }

  @Override
  public Optional<Figure> figure() {
    double low = curve.map(each -> each.values()[0]).orElse(0.0);
    double high = curve.map(each -> each.values()[each.values().length - 1]).orElse(0.0);
    Optional<StabilityCurve> ofGraph = curve.filter(each -> each.axis().equals("strength"));
    Plot plane =
        ofGraph
            .map(
                each ->
                    StabilityPlots.plane(
                        function,
                        each.reach().stream().map(value -> Vectors.times(high, value)).toList(),
                        0,
                        0))
            .orElseGet(() -> StabilityPlots.plane(function, points, low, high));
    return Optional.of(
        new Figure(
            subject.name()
                + ", coupling "
                + coupling
                + (ofGraph.isPresent()
                    ? "; eigenvalues at the strength " + Numbers.brief(high)
                    : ""),
            Subject.joined(sketches(), List.of(plane))));
  }

  @Override
  public List<Plot> sketches() {
    return curve.map(MsfDocument::along).stream().toList();
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(subject.oscillator());
  }

  @Override
  public List<String> warnings() {
    return Subject.joined(function.cycle().warnings(), remarks);
  }
}
