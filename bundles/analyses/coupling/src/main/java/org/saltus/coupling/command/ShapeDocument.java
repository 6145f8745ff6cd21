package org.saltus.coupling.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.coupling.ShapeResponse;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Axis;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Palette;
import org.saltus.document.Plot;
import org.saltus.document.Series;
import org.saltus.document.Table;
import org.saltus.numerics.Vectors;
import org.saltus.presentation.AboutCycle;
import org.saltus.presentation.Columns;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Subject;
import org.saltus.presentation.TableRows;
import org.saltus.presentation.TableRows.Row;
import org.saltus.presentation.Trace;
import org.saltus.report.View;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** The sensitivity of the period, with the change of the cycle's shape for one parameter. */
record ShapeDocument(SensitivityDocument period, ShapeResponse shape, LimitCycle cycle, View view)
    implements AboutCycle {
  private static final int ARROWS = 48;
  private static final int PHASES_IN_TEXT = 8;
  private static final int MOST_CURVES = 6;

  /** The longest arrow, as a share of the cycle's size. */
  private static final double LONGEST = 0.2;

  private double[] at(double phase) {
    LimitCycle.Place place = cycle.locate(phase);
    return shape.state(place.piece(), place.time());
  }

  @Override
  public Fields data() {
    Fields fields =
        new Fields()
            .with("parameter", shape.parameter())
            .and(withShape(atPhases(view.samples())).data())
            .with("crossings", crossingPhases())
            .with("durations", shape.durations())
            .with("accuracy", shape.error());
    return period.data().with("shape", fields);
  }

  private List<String> derivatives(List<String> names) {
    return names.stream().map(name -> "d" + name + "/d" + shape.parameter()).toList();
  }

  private Columns<Row> withShape(Columns<Row> table) {
    return table.with("state", derivatives(subject().variables()), row -> row.of(shape::state));
  }

  /** The time from each crossing to the next, and its derivative. */
  private Columns<Integer> durations() {
    double[] slopes = shape.durations();
    double error = shape.error() * Vectors.largest(slopes);
    List<String> sequence = CycleDocument.sequence(cycle);
    return Columns.indexed(slopes.length)
        .with("from", sequence::get)
        .with("duration", this::duration, k -> cycle.accuracy().phase() * cycle.period())
        .with("its derivative by " + shape.parameter(), k -> slopes[k], k -> error);
  }

  private double duration(int k) {
    List<Crossing> crossings = cycle.crossings();
    double end =
        k + 1 < crossings.size()
            ? crossings.get(k + 1).time()
            : cycle.period() + crossings.get(0).time();
    return end - crossings.get(k).time();
  }

  @Override
  public void text(Page page) {
    period.text(page);
    Columns<Integer> durations = durations().first(Subject.MOST_ROWS, view);
    if (durations.size() > 0) {
      page.gap().table(durations.text());
    }
    int[] shown = subject().shown(Subject.MOST_COLUMNS);
    double size =
        TableRows.even(cycle, PHASES_IN_TEXT).stream()
            .mapToDouble(row -> Vectors.size(row.of(shape::state), cycle.scale()))
            .max()
            .orElseThrow();
    double[] errors = Vectors.times(shape.error() * size, cycle.scale());
    List<String> headings = derivatives(subject().names("", shown));
    page.gap()
        .table(withShape(atPhases(PHASES_IN_TEXT)).showing(headings, shown, row -> errors).text());
    subject().noteOmissions(page, shape.durations().length - durations.size(), "crossing");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(withShape(atSamplesAndCrossings()).table());
  }

  @Override
  public Optional<Figure> figure() {
    Portrait portrait = new Portrait(cycle, subject());
    double[] phases = IntStream.range(0, ARROWS).mapToDouble(k -> (k + 0.5) / ARROWS).toArray();
    double largest =
        Arrays.stream(phases).map(phase -> portrait.size(at(phase))).max().orElseThrow();
    double step = largest > 0 ? Double.parseDouble(Numbers.rounded(LONGEST / largest, 1)) : 1;
    Series arrows =
        portrait.arrows(
            "as " + shape.parameter() + " rises by " + Numbers.brief(step),
            Palette.distinct(1),
            Arrays.stream(phases).mapToObj(phase -> cycle.stateAt(phase).variables()).toList(),
            Arrays.stream(phases).mapToObj(phase -> Vectors.times(step, at(phase))).toList());
    List<Plot> plots = new ArrayList<>(List.of(portrait.plot(List.of(arrows))));
    Trace trace = new Trace(cycle, cycle.period(), shape::state);
    for (int i : subject().drawn(MOST_CURVES - 1)) {
      Axis derivative = Axis.of("d" + subject().label(i) + "/d" + shape.parameter());
      plots.add(new Plot("", OrbitPlots.PHASE, derivative, trace.line("", Palette.distinct(i), i)));
    }
    return Optional.of(
        new Figure(
            subject().title("change of shape with " + shape.parameter(), MOST_CURVES - 1), plots));
  }

  @Override
  public List<String> warnings() {
    return Lists.joined(period.warnings(), shape.warnings()).stream().distinct().toList();
  }
}
