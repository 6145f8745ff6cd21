package org.saltus.sweep.runner;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Renderer;
import org.saltus.document.Series;
import org.saltus.document.Series.Style;
import org.saltus.model.Clock;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.Curves;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Prose;
import org.saltus.report.Report;
import org.saltus.report.SweepDigest;
import org.saltus.report.View;
import org.saltus.support.Faults;
import org.saltus.support.Lists;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** A sweep as a whole: along one axis its period and iPRC, and over two a map of the period. */
final class SweepDocument implements Document, SweepDigest {
  private static final int CURVES = 7;

  /** A picture has no room for more cells or points than this along an axis. */
  private static final int MOST_ALONG = 250;

  /** The course of a forced cycle with more periods than this would hide the others. */
  private static final int MOST_PERIODS_DRAWN = 3;

  private final View view;
  private final Renderer renderer;
  private final List<double[]> points = new ArrayList<>();
  private final List<JsonObject> curves = new ArrayList<>();

  /** Each locked state: the value of the axis, the phase, and 1 if it is stable. */
  private final List<double[]> locked = new ArrayList<>();

  private boolean paired;
  private boolean forced;
  private List<String> axes = List.of();
  private String model = "";
  private long rows;

  SweepDocument(View view, Renderer renderer) {
    this.renderer = renderer;
    this.view = view;
  }

  /**
   * Keeps the values of the axes, the period, a digest of the sequence and the resets in a period
   * of any forcing, and a few whole rows. The period of a forced cycle is counted in those of the
   * forcing.
   */
  @Override
  public void accept(String line) {
    JsonObject row = JsonParser.parseString(line).getAsJsonObject();
    axes = strings(row, "over");
    if (axes.size() > 2) {
      throw Faults.usage(
          "A picture can show a sweep over one axis or two, not " + axes.size() + ".");
    }
    model = row.get("model").getAsString();
    JsonObject parameters = row.getAsJsonObject("parameters");
    boolean found = !row.has("error");
    List<String> needed =
        axes.size() == 1 ? List.of("period", "samples", "crossings") : List.of("period");
    if (found && !needed.stream().allMatch(row::has)) {
      throw Faults.usage(
          "The picture needs the keys "
              + String.join(", ", needed)
              + ", and --keys left some out of the stored rows. Leave the picture out, or sweep"
              + " again with them.");
    }
    forced |= row.has("forcing");
    double periods =
        row.has("forcing")
            ? row.getAsJsonObject("forcing").get("periods").getAsDouble()
            : Double.NaN;
    points.add(
        new double[] {
          parameters.get(axes.get(axes.size() - 1)).getAsDouble(),
          parameters.get(axes.get(0)).getAsDouble(),
          found && !row.has("forcing") ? row.get("period").getAsDouble() : periods,
          found ? row.get("sequence").toString().hashCode() : Double.NaN,
          found ? resets(row) / periods : Double.NaN
        });
    paired |= row.has("locked");
    if (row.has("locked")
        && axes.size() == 1
        && row.get("index").getAsLong() % (1 + row.get("points").getAsLong() / MOST_ALONG) == 0) {
      for (JsonElement each : row.getAsJsonArray("locked")) {
        JsonObject state = each.getAsJsonObject();
        locked.add(
            new double[] {
              parameters.get(axes.get(0)).getAsDouble(),
              state.get("phase").getAsDouble(),
              state.get("stable").getAsBoolean() ? 1 : 0
            });
      }
    }
    if (found
        && !(periods > MOST_PERIODS_DRAWN)
        && axes.size() == 1
        && row.get("index").getAsLong() % Math.max(1, row.get("points").getAsLong() / (8 * CURVES))
            == 0) {
      curves.add(row);
    }
  }

  private static List<String> strings(JsonObject row, String key) {
    return row.getAsJsonArray(key).asList().stream().map(JsonElement::getAsString).toList();
  }

  private static double number(JsonElement array, int index) {
    return array.getAsJsonArray().get(index).getAsDouble();
  }

  private static long resets(JsonObject row) {
    return strings(row, "sequence").stream().filter(each -> each.startsWith("reset at ")).count();
  }

  @Override
  public Report report(long count) {
    return renderer.report(document(count), view.command());
  }

  @Override
  public Document document(long count) {
    rows = count;
    return this;
  }

  @Override
  public Fields data() {
    return new Fields().with("rows", rows);
  }

  @Override
  public void text(Page page) {
    page.line("The sweep is complete, with " + Prose.count((int) rows, "row") + ".");
  }

  @Override
  public Optional<Figure> figure() {
    if (points.stream().allMatch(point -> Double.isNaN(point[2]))) {
      throw Faults.usage("No point of the sweep has a cycle, so there is nothing to draw.");
    }
    return Optional.of(
        new Figure(
            model + ": sweep over " + String.join(" and ", axes),
            axes.size() == 1 ? withLocking() : List.of(map())));
  }

  /** Along the delay, nothing but the locked states changes. */
  private List<Plot> withLocking() {
    if (!paired) {
      return along();
    }
    List<double[]> unstable = locked.stream().filter(state -> state[2] == 0).toList();
    List<double[]> stable = locked.stream().filter(state -> state[2] == 1).toList();
    Plot states =
        new Plot(
            "",
            axis(axes.get(0), distinct(0)),
            Axis.of("locked phase difference (cycles)", -0.03, 1.03),
            List.of(
                Curves.of("unstable", Style.OPEN, Palette.GREY, unstable),
                Curves.of("stable", Style.FILLED, Palette.distinct(0), stable)));
    DoubleSummaryStatistics periods =
        points.stream().mapToDouble(point -> point[2]).summaryStatistics();
    boolean delayed =
        axes.get(0).endsWith("delay") && periods.getMax() < 1.000001 * periods.getMin();
    return Lists.joined(List.of(states), delayed ? List.of() : along());
  }

  private double[] distinct(int column) {
    return points.stream().mapToDouble(point -> point[column]).sorted().distinct().toArray();
  }

  /** An axis over these values, with half a cell to spare at each end. */
  private static Axis axis(String name, double[] values) {
    int last = values.length - 1;
    boolean logarithmic =
        last > 1
            && values[0] > 0
            && Math.abs((values[last] - values[last - 1]) / (values[1] - values[0]) - 1) > 1e-4;
    if (last == 0) {
      return Axis.of(name).fitted(Arrays.stream(values));
    }
    double step =
        logarithmic
            ? Math.pow(values[last] / values[0], 0.5 / last)
            : 0.5 * (values[last] - values[0]) / last;
    return new Axis(
        name,
        logarithmic ? values[0] / step : values[0] - step,
        logarithmic ? values[last] * step : values[last] + step,
        logarithmic,
        List.of());
  }

  private List<Plot> along() {
    List<double[]> line = new ArrayList<>();
    List<double[]> changes = new ArrayList<>();
    points.sort(Comparator.comparingDouble(point -> point[0]));
    for (double[] point : points) {
      double[] previous = line.isEmpty() ? point : line.get(line.size() - 1);
      if (Math.abs(previous[3] - point[3]) > 0) {
        // Where the count of periods changes, the dots show that already.
        if (!forced || previous[2] == point[2]) {
          changes.add(new double[] {(previous[0] + point[0]) / 2, 0});
        }
        line.add(Vectors.times(Double.NaN, point));
      }
      line.add(point);
    }
    Axis axis = axis(axes.get(0), distinct(0));
    List<double[]> none =
        IntStream.range(0, points.size())
            .filter(
                k -> Double.isNaN(points.get(k)[2]) && k % (1 + points.size() / MOST_ALONG) == 0)
            .mapToObj(points::get)
            .toList();
    List<Plot> plots = new ArrayList<>();
    if (points.stream().anyMatch(point -> point[4] > 0)) {
      Series resets = Series.of("", Style.DOTS, Palette.INK, points, 0, 4);
      plots.add(new Plot("", axis, Axis.of("resets per forcing period"), List.of(resets)));
    }
    List<double[]> dots = points.size() <= 60 || forced ? points : List.of();
    List<Series> series =
        List.of(
            Series.of("no cycle", Style.RULES, Palette.GREY, none, 0, 0),
            Curves.of(
                "the sequence of crossings changes", Style.RULES, Palette.distinct(1), changes),
            Series.of("", Style.LINE, Palette.INK, line, 0, 2),
            Series.of("", Style.DOTS, Palette.INK, dots, 0, 2));
    plots.add(new Plot("", axis, Axis.of(measure()), series));
    plots.addAll(curves());
    return plots;
  }

  /** What the length of a cycle is measured in. */
  private String measure() {
    return forced ? "forcing periods per cycle" : "period";
  }

  /** For each variable its iPRC at a few points of the sweep or, if that is forced, its course. */
  private List<Plot> curves() {
    List<Plot> plots = new ArrayList<>();
    if (curves.isEmpty()) {
      return plots;
    }
    int[] chosen =
        IntStream.range(0, CURVES)
            .map(k -> k * (curves.size() - 1) / (CURVES - 1))
            .distinct()
            .toArray();
    List<String> variables = new ArrayList<>(strings(curves.get(0), "variables"));
    variables.removeIf(name -> forced && name.equals(Clock.NAME));
    for (String name :
        view.variables().isEmpty() ? variables.stream().limit(5).toList() : view.variables()) {
      String variable = Names.require(name, variables, "variable");
      List<Series> series = new ArrayList<>();
      for (int k = 0; k < chosen.length; k++) {
        int colour = Palette.graded(0.9 * k / Math.max(1, chosen.length - 1));
        series.addAll(response(curves.get(chosen[k]), variable, colour));
      }
      plots.add(new Plot("", OrbitPlots.PHASE, Axis.of(forced ? name : "z for " + name), series));
    }
    return plots;
  }

  private List<Series> response(JsonObject row, String variable, int colour) {
    int i = strings(row, "variables").indexOf(variable);
    JsonObject samples = row.getAsJsonObject("samples");
    List<double[]> curve = new ArrayList<>();
    List<double[]> ends = new ArrayList<>();
    for (int k = 0; i >= 0 && k < samples.getAsJsonArray("phase").size(); k++) {
      JsonElement sample = samples.getAsJsonArray(forced ? "state" : "z").get(k);
      curve.add(new double[] {number(samples.get("phase"), k), number(sample, i)});
    }
    for (JsonElement each : i < 0 ? new JsonArray() : row.getAsJsonArray("crossings")) {
      JsonObject crossing = each.getAsJsonObject();
      double phase = crossing.get("phase").getAsDouble();
      double justBefore = (phase == 0 ? 1 : phase) - 2 * Phases.AT_CROSSING;
      double[] before = {justBefore, number(crossing.get(forced ? "point" : "zBefore"), i)};
      double[] after = {phase, number(crossing.get(forced ? "pointAfter" : "zAfter"), i)};
      curve.addAll(List.of(before, after));
      if (Math.abs(before[1] - after[1]) > 1e-6 * Math.abs(after[1])) {
        curve.add(new double[] {before[0] + Phases.AT_CROSSING / 2, Double.NaN});
        ends.addAll(List.of(before, after));
      }
    }
    curve.sort(Comparator.comparingDouble(point -> point[0]));
    double value = row.getAsJsonObject("parameters").get(axes.get(0)).getAsDouble();
    return List.of(
        Curves.of(axes.get(0) + " = " + Numbers.rounded(value, 4), Style.LINE, colour, curve),
        Curves.of("", Style.DOTS, colour, ends));
  }

  private Plot map() {
    double[][] kept = {thinned(Grid.even(distinct(0))), thinned(Grid.even(distinct(1)))};
    List<double[]> cells =
        points.stream()
            .filter(
                point ->
                    Arrays.binarySearch(kept[0], point[0]) >= 0
                        && Arrays.binarySearch(kept[1], point[1]) >= 0)
            .toList();
    var periods =
        cells.stream().mapToDouble(point -> point[2]).filter(Double::isFinite).summaryStatistics();
    Axis colours =
        periods.getMax() > 1.000001 * periods.getMin()
            ? new Axis(
                measure(),
                periods.getMin(),
                periods.getMax(),
                periods.getMax() > 30 * periods.getMin(),
                List.of())
            : Axis.of(measure()).fitted(DoubleStream.of(periods.getMin()));
    String blank = periods.getCount() < cells.size() ? "no cycle" : "";
    Series map = Curves.of(blank, Style.CELLS, Palette.FAINT, cells).with(Series.column(cells, 2));
    Axis across = axis(axes.get(1), kept[0]);
    return new Plot("", across, axis(axes.get(0), kept[1]), List.of(map), Optional.of(colours));
  }

  private static double[] thinned(double[] values) {
    return Arrays.stream(Curves.thinned(values.length, MOST_ALONG))
        .mapToDouble(k -> values[k])
        .toArray();
  }
}
