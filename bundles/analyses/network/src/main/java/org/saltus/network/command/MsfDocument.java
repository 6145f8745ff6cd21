package org.saltus.network.command;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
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
import org.saltus.network.MasterStability;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.report.View;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** The master stability function at some points, along a range, or both. */
record MsfDocument(
    MasterStability function,
    String coupling,
    List<double[]> points,
    Optional<StabilityCurve> curve,
    List<String> remarks,
    View view)
    implements AboutCycle {
  private static final int ROWS_IN_TEXT = 10;

  private Columns<double[]> atPoints() {
    return Columns.of(points)
        .with("re", point -> point[0])
        .with("im", point -> point[1])
        .with("exponent", point -> function.exponent(point[0], point[1]));
  }

  private static Columns<Integer> columns(StabilityCurve curve) {
    return Columns.indexed(curve.values().length)
        .with(curve.axis(), k -> curve.values()[k])
        .with("exponent", k -> curve.exponents()[k]);
  }

  @Override
  public LimitCycle cycle() {
    return function.cycle();
  }

  @Override
  public Fields data() {
    Fields fields = head(cycle().accuracy().residual()).with("coupling", coupling);
    Optional<Fields> along = curve.map(each -> columns(each).data());
    if (points.isEmpty()) {
      fields.and(along.orElseThrow());
    } else {
      fields
          .with("at", atPoints().only("re", "im").objects())
          .and(atPoints().only("exponent").data());
      along.ifPresent(each -> fields.with("curve", each));
    }
    curve.ifPresent(each -> fields.with("stable", each.stable().toArray(double[][]::new)));
    return fields;
  }

  @Override
  public void text(Page page) {
    page.line(
        subject().name()
            + ": "
            + curve.map(MsfDocument::verdict).orElse("the master stability function"));
    page.line("Coupling " + coupling + digits().remark());
    if (curve.filter(each -> each.axis().equals("strength")).isEmpty()) {
      page.line(
          "Synchrony needs a negative exponent at beta = strength x each eigenvalue of the"
              + " Laplacian but the zero.");
    }
    page.gap()
        .table(
            (points.isEmpty() ? columns(curve.orElseThrow()).spread(ROWS_IN_TEXT) : atPoints())
                .text());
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
    return Optional.of((points.isEmpty() ? columns(curve.orElseThrow()) : atPoints()).table());
  }

  private static Plot along(StabilityCurve curve) {
    double[] ends = {curve.values()[0], curve.values()[curve.values().length - 1]};
    return new Plot(
        "",
        Axis.of(curve.axis().equals("beta") ? "β" : curve.axis(), ends[0], ends[1]),
        Axis.of("exponent"),
        List.of(
            new Series("", Style.DASHED, Palette.GREY, ends, new double[2]),
            new Series("", Style.LINE, Palette.distinct(0), curve.values(), curve.exponents())));
  }

  @Override
  public Optional<Figure> figure() {
    double low = curve.map(each -> each.values()[0]).orElse(0.0);
    double high = curve.map(each -> each.values()[each.values().length - 1]).orElse(0.0);
    Optional<StabilityCurve> ofGraph = curve.filter(each -> each.axis().equals("strength"));
    Plot plane =
        ofGraph
            .map(each -> each.reach().stream().map(value -> Vectors.times(high, value)).toList())
            .map(eigenvalues -> StabilityPlots.plane(function, eigenvalues, 0, 0))
            .orElseGet(() -> StabilityPlots.plane(function, points, low, high));
    String strength =
        ofGraph.isPresent() ? "; eigenvalues at the strength " + Numbers.brief(high) : "";
    String title = subject().name() + ", coupling " + coupling + strength;
    return Optional.of(new Figure(title, Lists.joined(sketches(), List.of(plane))));
  }

  @Override
  public List<Plot> sketches() {
    return curve.map(MsfDocument::along).stream().toList();
  }

  @Override
  public List<String> warnings() {
    return Lists.joined(cycle().warnings(), remarks);
  }
}
