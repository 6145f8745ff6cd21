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
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Renderer;
import org.saltus.document.Series;
import org.saltus.model.Clock;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Subject;
import org.saltus.report.Report;
import org.saltus.report.SweepDigest;
import org.saltus.report.View;
import org.saltus.support.Faults;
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
    axes = row.getAsJsonArray("over").asList().stream().map(JsonElement::getAsString).toList();
    if (axes.size() > 2) {
      throw new SaltusException(
          Reason.USAGE,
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

  private static long resets(JsonObject row) {
    return row.getAsJsonArray("sequence").asList().stream()
        .filter(each -> each.getAsString().startsWith("reset at "))
        .count();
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
      throw new SaltusException(
          Reason.USAGE, "No point of the sweep has a cycle, so there is nothing to draw.");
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
    Plot states =
        new Plot(
            "",
            axis(axes.get(0), distinct(0), 0.5),
            Axis.of("locked phase difference (cycles)", -0.03, 1.03),
            List.of(
                Series.of(
                    "unstable",
                    Series.Style.OPEN,
                    Palette.GREY,
                    locked.stream().filter(state -> state[2] == 0).toList(),
                    0,
                    1),
                Series.of(
                    "stable",
                    Series.Style.FILLED,
                    Palette.distinct(0),
                    locked.stream().filter(state -> state[2] == 1).toList(),
                    0,
                    1)));
    DoubleSummaryStatistics periods =
        points.stream().mapToDouble(point -> point[2]).summaryStatistics();
    boolean delayed =
        axes.get(0).endsWith("delay") && periods.getMax() < 1.000001 * periods.getMin();
    return Subject.joined(List.of(states), delayed ? List.of() : along());
  }

  private double[] distinct(int column) {
    return points.stream().mapToDouble(point -> point[column]).sorted().distinct().toArray();
  }

  /** An axis over these values, with so many cells to spare at each end. */
  private static Axis axis(String name, double[] values, double spare) {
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
            ? Math.pow(values[last] / values[0], spare / last)
            : spare * (values[last] - values[0]) / last;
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
    Axis axis = axis(axes.get(0), distinct(0), 0.5);
    List<double[]> none =
        IntStream.range(0, points.size())
            .filter(
                k -> Double.isNaN(points.get(k)[2]) && k % (1 + points.size() / MOST_ALONG) == 0)
            .mapToObj(points::get)
            .toList();
    List<Plot> plots =
        new ArrayList<>(
            List.of(
                new Plot(
                    "",
                    axis,
                    Axis.of(measure()),
                    List.of(
                        Series.of("no cycle", Series.Style.RULES, Palette.GREY, none, 0, 0),
                        Series.of(
                            "the sequence of crossings changes",
                            Series.Style.RULES,
                            Palette.distinct(1),
                            changes,
                            0,
                            1),
                        Series.of("", Series.Style.LINE, Palette.INK, line, 0, 2),
                        Series.of(
                            "",
                            Series.Style.DOTS,
                            Palette.INK,
                            points.size() <= 60 || forced ? points : List.of(),
                            0,
                            2)))));
    if (points.stream().anyMatch(point -> point[4] > 0)) {
      plots.add(
          0,
          new Plot(
              "",
              axis,
              Axis.of("resets per forcing period"),
              List.of(Series.of("", Series.Style.DOTS, Palette.INK, points, 0, 4))));
    }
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
    List<JsonObject> chosen =
        IntStream.range(0, curves.isEmpty() ? 0 : CURVES)
            .map(k -> k * (curves.size() - 1) / (CURVES - 1))
            .distinct()
            .mapToObj(curves::get)
            .toList();
    List<String> variables =
        chosen.isEmpty()
            ? List.of()
            : chosen.get(0).getAsJsonArray("variables").asList().stream()
                .map(JsonElement::getAsString)
                .filter(name -> !forced || !name.equals(Clock.NAME))
                .toList();
    for (String name :
        view.variables().isEmpty() || chosen.isEmpty()
            ? variables.subList(0, Math.min(5, variables.size()))
            : view.variables()) {
      plots.add(
          new Plot(
              "",
              OrbitPlots.PHASE,
              Axis.of(forced ? name : "z for " + name),
              IntStream.range(0, chosen.size())
                  .boxed()
                  .flatMap(
                      k ->
                          response(
                              chosen.get(k),
                              Names.require(name, variables, "variable"),
                              Palette.graded(0.9 * k / Math.max(1, chosen.size() - 1)))
                              .stream())
                  .toList()));
    }
    return plots;
  }

  private List<Series> response(JsonObject row, String variable, int colour) {
    int i =
        row.getAsJsonArray("variables").asList().stream()
            .map(JsonElement::getAsString)
            .toList()
            .indexOf(variable);
    JsonObject samples = row.getAsJsonObject("samples");
    List<double[]> curve = new ArrayList<>();
    List<double[]> ends = new ArrayList<>();
    for (int k = 0; i >= 0 && k < samples.getAsJsonArray("phase").size(); k++) {
      curve.add(
          new double[] {
            samples.getAsJsonArray("phase").get(k).getAsDouble(),
            samples
                .getAsJsonArray(forced ? "state" : "z")
                .get(k)
                .getAsJsonArray()
                .get(i)
                .getAsDouble()
          });
    }
    for (JsonElement each : i < 0 ? new JsonArray() : row.getAsJsonArray("crossings")) {
      JsonObject crossing = each.getAsJsonObject();
      double phase = crossing.get("phase").getAsDouble();
      double[] before = {
        (phase == 0 ? 1 : phase) - 2 * Phases.AT_CROSSING,
        crossing.getAsJsonArray(forced ? "point" : "zBefore").get(i).getAsDouble()
      };
      double[] after = {
        phase, crossing.getAsJsonArray(forced ? "pointAfter" : "zAfter").get(i).getAsDouble()
      };
      curve.addAll(List.of(before, after));
      if (Math.abs(before[1] - after[1]) > 1e-6 * Math.abs(after[1])) {
        curve.add(new double[] {before[0] + Phases.AT_CROSSING / 2, Double.NaN});
        ends.addAll(List.of(before, after));
      }
    }
    curve.sort(Comparator.comparingDouble(point -> point[0]));
    return List.of(
        Series.of(
            axes.get(0)
                + " = "
                + Numbers.rounded(
                    row.getAsJsonObject("parameters").get(axes.get(0)).getAsDouble(), 4),
            Series.Style.LINE,
            colour,
            curve,
            0,
            1),
        Series.of("", Series.Style.DOTS, colour, ends, 0, 1));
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
    return new Plot(
        "",
        axis(axes.get(1), kept[0], 0.5),
        axis(axes.get(0), kept[1], 0.5),
        List.of(
            Series.of(
                    periods.getCount() < cells.size() ? "no cycle" : "",
                    Series.Style.CELLS,
                    Palette.FAINT,
                    cells,
                    0,
                    1)
                .with(Series.column(cells, 2))),
        Optional.of(colours));
  }

  private static double[] thinned(double[] values) {
    return IntStream.range(0, values.length)
        .filter(k -> k % (1 + (values.length - 1) / MOST_ALONG) == 0)
        .mapToDouble(k -> values[k])
        .toArray();
  }
}
