package org.saltus.branch.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.saltus.branch.walk.CurveSummary;
import org.saltus.branch.walk.Kind;
import org.saltus.branch.walk.Path;
import org.saltus.branch.walk.PlaneDiagram;
import org.saltus.branch.walk.Route;
import org.saltus.branch.walk.Summary;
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
import org.saltus.presentation.Columns;
import org.saltus.presentation.Curves;
import org.saltus.presentation.Digits;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.support.Lists;

/** The curves of special points in two parameters. */
record PlaneDocument(PlaneDiagram plane, Subject subject) implements Document {
  /** A point of a curve is known to this share of the ranges. */
  private static final double KNOWN = 1e-6;

  private static double first(Summary point) {
    return ((CurveSummary) point).first();
  }

  private static Columns<Summary> points(List<Summary> points, Function<Summary, String> kind) {
    return Columns.of(points)
        .with("kind", kind)
        .with("value", PlaneDocument::first)
        .with("second", Summary::value);
  }

  private Columns<Summary> special() {
    Map<Summary, String> kinds = new LinkedHashMap<>();
    plane.special().forEach(each -> kinds.put(each.point(), each.key()));
    return points(List.copyOf(kinds.keySet()), point -> kinds.getOrDefault(point, ""));
  }

  private List<Summary> at() {
    return plane.curves().stream()
        .flatMap(curve -> curve.at().stream())
        .sorted(Comparator.comparingDouble(this::asked).thenComparingDouble(PlaneDocument::first))
        .toList();
  }

  /** The value that a point was solved for. */
  private double asked(Summary point) {
    return Collections.min(
        plane.second().at(), Comparator.comparingDouble(value -> Math.abs(value - point.value())));
  }

  @Override
  public Fields data() {
    Columns<Path> curves =
        Columns.of(plane.curves())
            .with("kind", PlaneDiagram::key)
            .with("of", curve -> PlaneDiagram.typical(curve).isCycle() ? "cycle" : "equilibrium")
            .with("value", curve -> Lists.numbers(curve.points(), PlaneDocument::first))
            .with("second", curve -> Lists.numbers(curve.points(), Summary::value))
            .with("ends", Path::ends);
    Columns<Summary> at =
        Columns.of(at())
            .with("kind", point -> ((CurveSummary) point).key())
            .with("value", PlaneDocument::first)
            .with("second", this::asked);
    return subject
        .head()
        .with("over", plane.first().parameter())
        .with("second", plane.second().parameter())
        .with("curves", curves.objects())
        .with("special", special().objects())
        .with("at", at.objects());
  }

  private String place(Summary point) {
    double known =
        ((CurveSummary) point).key().equals(Kind.INFINITE_PERIOD.key())
            ? Math.sqrt(KNOWN) / 10
            : KNOWN;
    return "("
        + Prose.number(Digits.within(first(point), known * plane.first().span()))
        + ", "
        + Prose.number(Digits.within(point.value(), known * plane.second().span()))
        + ")";
  }

  @Override
  public void text(Page page) {
    String names = "(" + plane.first().parameter() + ", " + plane.second().parameter() + ")";
    page.line(
        subject.name()
            + ": "
            + Prose.count(plane.curves().size(), "curve")
            + " in "
            + names
            + ", with "
            + Prose.count(plane.special().size(), "special point"));
    table(
        page,
        List.of("curve", "from", "to"),
        Lists.map(
            plane.curves(),
            curve ->
                List.of(
                    PlaneDiagram.key(curve),
                    place(curve.points().get(0)),
                    curve.ends().contains("closed")
                        ? "closed"
                        : place(curve.points().get(curve.points().size() - 1)))));
    table(
        page,
        List.of("point", names),
        Lists.map(plane.special(), each -> List.of(each.key(), place(each.point()))));
    table(
        page,
        List.of("curve", "at"),
        Lists.map(at(), point -> List.of(((CurveSummary) point).key(), place(point))));
  }

  private static void table(Page page, List<String> headings, List<List<String>> rows) {
    if (!rows.isEmpty()) {
      page.gap().table(new Table(headings, rows));
    }
  }

  @Override
  public Optional<Table> table() {
    List<Path> curves = plane.curves();
    List<List<?>> rows =
        IntStream.range(0, curves.size())
            .boxed()
            .<List<?>>flatMap(
                k ->
                    curves.get(k).points().stream()
                        .map(
                            point ->
                                List.of(
                                    first(point),
                                    point.value(),
                                    PlaneDiagram.key(curves.get(k)),
                                    (double) k)))
            .toList();
    return Optional.of(
        new Table(
            List.of(plane.first().parameter(), plane.second().parameter(), "kind", "curve"), rows));
  }

  @Override
  public Optional<Figure> figure() {
    Map<String, List<double[]>> kinds = new LinkedHashMap<>();
    for (Path curve : plane.curves()) {
      List<double[]> rows =
          kinds.computeIfAbsent(PlaneDiagram.key(curve), absent -> new ArrayList<>());
      curve.points().forEach(point -> rows.add(new double[] {first(point), point.value()}));
      rows.add(Curves.gap());
    }
    List<Series> series = new ArrayList<>();
    kinds.forEach(
        (kind, rows) ->
            series.add(Curves.of(kind, Series.Style.LINE, Palette.distinct(series.size()), rows)));
    plane
        .special()
        .forEach(
            each ->
                series.addAll(
                    BranchPlots.marked(
                        each.kind() == Kind.MEETING ? "" : each.key(),
                        first(each.point()),
                        each.point().value())));
    return Optional.of(
        new Figure(
            subject.name() + ": bifurcations in two parameters",
            List.of(new Plot("", axis(plane.first()), axis(plane.second()), series))));
  }

  private Axis axis(Route route) {
    return Axis.of(subject.label(route.parameter()), route.low(), route.high());
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(subject.oscillator());
  }

  @Override
  public List<String> warnings() {
    return plane.warnings();
  }
}
