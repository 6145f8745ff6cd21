package org.saltus.presentation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Orbit;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.numerics.Vectors;
import org.saltus.report.View;
import org.saltus.support.Forcing;
import org.saltus.support.Numbers;

/** A limit cycle. */
public final class CycleDocument implements Document, Showing.Places {
  private static final int PERIOD_DIGITS = 12;

  private final LimitCycle cycle;
  private final Subject subject;
  private final Digits digits;

  public CycleDocument(LimitCycle cycle, View view) {
    this.cycle = cycle;
    digits = new Digits(cycle);
    subject = new Subject(cycle.oscillator(), view);
  }

  @Override
  public Fields data() {
    Fields fields = summary(cycle.residual(), cycle.accuracy().z());
    Forcing.period(cycle.oscillator())
        .ifPresent(
            period ->
                fields.with(
                    "forcing",
                    new Fields().with("period", period).with("periods", periods(period))));
    return fields
        .with(
            "crossings",
            Fields.list(cycle.crossings().size(), k -> crossing(cycle.crossings().get(k))))
        .lazily("samples", this::samples);
  }

  private int periods(double forcing) {
    return (int) Math.round(cycle.period() / forcing);
  }

  public Fields summary(double residual, double errorInZ) {
    return subject
        .head(cycle, residual, errorInZ)
        .with("integrators", cycle.integrators())
        .lazily(
            "multipliers",
            () ->
                Fields.list(
                    cycle.multipliers().size(), k -> Multipliers.data(cycle.multipliers().get(k))))
        .lazily(
            "exponents",
            () ->
                Fields.list(
                    cycle.exponents().size(), k -> Multipliers.data(cycle.exponents().get(k))));
  }

  public Fields crossing(Crossing crossing) {
    return new Fields()
        .with("phase", crossing.time() / cycle.period())
        .and(event(crossing, subject))
        .with("normal", crossing.normal())
        .with("saltation", crossing.saltation());
  }

  public static Fields event(Crossing crossing, Subject subject) {
    return new Fields()
        .with("kind", crossing.kind())
        .with("surface", crossing.surface())
        .with("point", subject.visible(crossing.point()))
        .with("pointAfter", subject.visible(crossing.pointAfter()));
  }

  public Fields samples() {
    double[] phases = subject.phases();
    return new Fields()
        .with("phase", phases)
        .with(
            "state",
            Arrays.stream(phases)
                .mapToObj(phase -> cycle.stateAt(phase).variables())
                .toArray(double[][]::new));
  }

  public void headline(Page page, double residual) {

    page.line(
        subject.name()
            + ": period "
            + digits.duration(PERIOD_DIGITS)
            + ", "
            + Prose.count(cycle.crossings().size(), "crossing")
            + (cycle.isStable() ? "" : ", unstable")
            + digits.remark()
            + (subject.view().isFull() ? ", residual " + Numbers.rounded(residual, 1) : ""));
    page.line("Floquet multipliers: " + Multipliers.text(cycle, subject.view().isFull()));
  }

  @Override
  public void text(Page page) {
    headline(page, cycle.residual());
    Forcing.period(cycle.oscillator())
        .ifPresent(
            period ->
                page.line(
                    "Locked to the forcing: it repeats after "
                        + Prose.count(periods(period), "period")
                        + " of "
                        + Prose.number(period)
                        + "."));
    int[] shown = subject.shown(Subject.MOST_COLUMNS);
    double[] noise = digits.ofState();
    page.line(
        "At phase zero: "
            + Numbers.brief(
                Subject.picked(
                        cycle.stateAt(0).variables(),
                        IntStream.range(0, noise.length).toArray(),
                        noise)
                    .stream()
                    .mapToDouble(Double::doubleValue)
                    .toArray()));
    events(
        page,
        subject,
        cycle.crossings(),
        "phase",
        time -> digits.phase(time / cycle.period()),
        shown,
        noise);
  }

  public static void events(
      Page page,
      Subject subject,
      List<Crossing> crossings,
      String clock,
      DoubleUnaryOperator reading,
      int[] shown,
      double[] noise) {
    List<List<Object>> rows =
        crossings.stream()
            .limit(subject.view().isFull() ? Long.MAX_VALUE : Subject.MOST_ROWS)
            .map(
                crossing ->
                    Subject.<Object>joined(
                        List.of(reading.applyAsDouble(crossing.time())),
                        Subject.picked(crossing.point(), shown, noise),
                        List.of(what(crossing))))
            .toList();
    if (!rows.isEmpty()) {
      page.gap()
          .table(
              new Table(
                  Subject.joined(List.of(clock), subject.names("", shown), List.of("crossing")),
                  rows));
      subject.noteOmissions(page, crossings.size() - rows.size(), "crossing");
    }
  }

  public static String what(Crossing crossing) {
    return switch (crossing.kind()) {
          case SWITCH -> "";
          case RESET -> "reset at ";
          case LANDING -> "lands on ";
          case LIFT_OFF -> "lifts off ";
        }
        + crossing.surface();
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            Subject.joined(List.of("phase"), subject.variables()),
            TableRows.of(cycle, subject.phases()).stream()
                .map(place -> Vectors.joined(new double[] {place.phase()}, place.state(cycle)))
                .toList()));
  }

  @Override
  public Optional<Figure> figure() {
    return Optional.of(
        new Figure(
            subject.title(
                "limit cycle of period " + digits.duration(6), OrbitPlots.MOST_VARIABLES - 1),
            OrbitPlots.ofStates(cycle, subject, OrbitPlots.PHASE, cycle.period())));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(cycle.oscillator());
  }

  @Override
  public List<String> warnings() {
    return cycle.warnings();
  }

  @Override
  public List<Showing.Moment> sampled() {
    return Arrays.stream(subject.phases())
        .mapToObj(phase -> new Showing.Moment(phase * cycle.period(), cycle.stateAt(phase)))
        .toList();
  }

  @Override
  public List<Showing.Moment> tabulated() {
    return TableRows.of(cycle, subject.phases()).stream()
        .map(
            place ->
                new Showing.Moment(
                    place.phase() * cycle.period(),
                    State.of(
                        place.state(cycle), cycle.pieces().get(place.place().piece()).discrete())))
        .toList();
  }

  /**
   * What happens at each crossing, and into which region: it changes when the sequence of modes
   * does.
   */
  public static List<String> sequence(Orbit cycle) {
    List<String> sequence = new ArrayList<>();
    List<Piece> pieces = cycle.pieces();
    for (int index = 0; index < pieces.size(); index++) {
      Piece piece = pieces.get(index);
      pieces
          .get(Math.floorMod(index - 1, pieces.size()))
          .exit()
          .ifPresent(
              crossing ->
                  sequence.add(
                      crossing.kind() == Crossing.Kind.SWITCH
                          ? piece.region().orElseGet(crossing::surface)
                          : what(crossing)));
    }
    return sequence;
  }
}
