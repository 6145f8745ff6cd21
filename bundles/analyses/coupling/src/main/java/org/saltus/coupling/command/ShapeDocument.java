package org.saltus.coupling.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.coupling.ShapeResponse;
import org.saltus.cycle.Crossing;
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
import org.saltus.numerics.Vectors;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.Digits;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Portrait;
import org.saltus.presentation.Subject;
import org.saltus.presentation.TableRows;
import org.saltus.presentation.Trace;
import org.saltus.report.View;
import org.saltus.support.Numbers;

/** The sensitivity of the period, with the change of the cycle's shape for one parameter. */
final class ShapeDocument implements Document {
  private static final int ARROWS = 48;
  private static final int PHASES_IN_TEXT = 8;
  private static final int MOST_CURVES = 6;

  /** The longest arrow, as a share of the cycle's size. */
  private static final double LONGEST = 0.2;

  private final SensitivityDocument period;
  private final ShapeResponse shape;
  private final LimitCycle cycle;
  private final Subject subject;

  ShapeDocument(SensitivityDocument period, ShapeResponse shape, LimitCycle cycle, View view) {
    this.period = period;
    this.shape = shape;
    this.cycle = cycle;
    subject = new Subject(cycle.oscillator(), view);
  }

  private double[] at(double phase) {
    LimitCycle.Place place = cycle.locate(phase);
    return shape.state(place.piece(), place.time());
  }

  @Override
  public Fields data() {
    return period
        .data()
        .with(
            "shape",
            new Fields()
                .with("parameter", shape.parameter())
                .with("phase", subject.phases())
                .with(
                    "state",
                    Arrays.stream(subject.phases()).mapToObj(this::at).toArray(double[][]::new))
                .with(
                    "crossings",
                    cycle.crossings().stream()
                        .mapToDouble(each -> each.time() / cycle.period())
                        .toArray())
                .with("durations", shape.durations())
                .with("accuracy", shape.error()));
  }

  private List<String> names(int[] shown) {
    return subject.names("d", shown).stream().map(name -> name + "/d" + shape.parameter()).toList();
  }

  @Override
  public void text(Page page) {
    period.text(page);
    double doubt = shape.error();
    double[] durations = shape.durations();
    List<Crossing> crossings = cycle.crossings();
    List<String> sequence = CycleDocument.sequence(cycle);
    int count =
        subject.view().isFull() ? durations.length : Math.min(durations.length, Subject.MOST_ROWS);
    if (count > 0) {
      page.gap()
          .table(
              new Table(
                  List.of("from", "duration", "its derivative by " + shape.parameter()),
                  IntStream.range(0, count)
                      .mapToObj(
                          k ->
                              List.<Object>of(
                                  sequence.get(k),
                                  Digits.within(
                                      (k + 1 < durations.length ? 0 : cycle.period())
                                          + crossings.get((k + 1) % durations.length).time()
                                          - crossings.get(k).time(),
                                      cycle.accuracy().phase() * cycle.period()),
                                  Digits.within(durations[k], doubt * Vectors.largest(durations))))
                      .toList()));
    }
    int[] shown = subject.shown(Subject.MOST_COLUMNS);
    double[][] states =
        IntStream.range(0, PHASES_IN_TEXT)
            .mapToObj(k -> at((double) k / PHASES_IN_TEXT))
            .toArray(double[][]::new);
    double[] errors =
        Vectors.times(
            doubt
                * Stream.of(states)
                    .mapToDouble(state -> Vectors.size(state, cycle.scale()))
                    .max()
                    .orElseThrow(),
            cycle.scale());
    page.gap()
        .table(
            new Table(
                Subject.joined(List.of("phase"), names(shown)),
                IntStream.range(0, PHASES_IN_TEXT)
                    .mapToObj(
                        k ->
                            Subject.<Object>joined(
                                List.of((double) k / PHASES_IN_TEXT),
                                Subject.picked(states[k], shown, errors)))
                    .toList()));
    subject.noteOmissions(page, durations.length - count, "crossing");
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            Subject.joined(
                List.of("phase"),
                subject.names("d").stream().map(name -> name + "/d" + shape.parameter()).toList()),
            TableRows.of(cycle, subject.phases()).stream()
                .map(
                    row ->
                        Vectors.joined(
                            new double[] {row.phase()},
                            shape.state(row.place().piece(), row.place().time())))
                .toList()));
  }

  @Override
  public Optional<Figure> figure() {
    Portrait portrait = new Portrait(cycle, subject);
    double[] phases = IntStream.range(0, ARROWS).mapToDouble(k -> (k + 0.5) / ARROWS).toArray();
    double largest =
        Arrays.stream(phases).map(phase -> portrait.size(at(phase))).max().orElseThrow();
    double step = largest > 0 ? Double.parseDouble(Numbers.rounded(LONGEST / largest, 1)) : 1;
    List<Plot> plots =
        new ArrayList<>(
            List.of(
                portrait.plot(
                    List.of(
                        portrait.arrows(
                            "as " + shape.parameter() + " rises by " + Numbers.brief(step),
                            Palette.distinct(1),
                            Arrays.stream(phases)
                                .mapToObj(phase -> cycle.stateAt(phase).variables())
                                .toList(),
                            Arrays.stream(phases)
                                .mapToObj(phase -> Vectors.times(step, at(phase)))
                                .toList())))));
    Trace trace = new Trace(cycle, cycle.period(), shape::state);
    int[] shown = subject.shown(MOST_CURVES - 1);
    for (int k = 0; k < shown.length; k++) {
      plots.add(
          new Plot(
              "",
              OrbitPlots.PHASE,
              Axis.of(names(shown).get(k)),
              trace.curve("", Series.Style.LINE, Palette.distinct(shown[k]), 0, 1 + shown[k])));
    }
    return Optional.of(
        new Figure(
            subject.title("change of shape with " + shape.parameter(), MOST_CURVES - 1), plots));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return period.oscillator();
  }

  @Override
  public List<String> warnings() {
    return Subject.joined(period.warnings(), shape.warnings()).stream().distinct().toList();
  }
}
