package org.saltus.presentation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Orbit;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.presentation.TableRows.Row;
import org.saltus.report.View;
import org.saltus.support.Forcing;
import org.saltus.support.Numbers;

/** A limit cycle. */
public record CycleDocument(LimitCycle cycle, View view) implements AboutCycle, Showing.Places {
  private static final int PERIOD_DIGITS = 12;

  @Override
  public Fields data() {
    return summary(cycle.residual(), cycle.accuracy().z())
        .and(forcing())
        .with(
            "crossings",
            Fields.list(cycle.crossings().size(), k -> crossing(cycle.crossings().get(k))))
        .lazily("samples", () -> samples().data());
  }

  /** The key of the forcing, with its period and their number in the cycle; none if unforced. */
  public Fields forcing() {
    return Forcing.period(cycle.oscillator())
        .map(period -> new Fields().with("period", period).with("periods", periods(period)))
        .map(forcing -> new Fields().with("forcing", forcing))
        .orElseGet(Fields::new);
  }

  /** How many periods of the forcing the cycle lasts. */
  private int periods(double forcing) {
    return (int) Math.round(cycle.period() / forcing);
  }

  public Fields summary(double residual, double errorInZ) {
    return subject()
        .head(cycle, residual, errorInZ)
        .with("integrators", cycle.integrators())
        .lazily("multipliers", () -> Multipliers.data(cycle.multipliers()))
        .lazily(
            "exponents",
            () -> cycle.exponents().stream().map(each -> Multipliers.data(each).asMap()).toList());
  }

  public Fields crossing(Crossing crossing) {
    return new Fields()
        .with("phase", crossing.time() / cycle.period())
        .and(event(crossing, subject()))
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

  /** The phase and the state at each sample. */
  public Columns<Row> samples() {
    return atPhases(view.samples()).with("state", row -> row.state(cycle));
  }

  public void headline(Page page, double residual) {

    page.line(
        subject().name()
            + ": period "
            + digits().duration(PERIOD_DIGITS)
            + ", "
            + Prose.count(cycle.crossings().size(), "crossing")
            + (cycle.isStable() ? "" : ", unstable")
            + digits().remark()
            + (view.isFull() ? ", residual " + Numbers.rounded(residual, 1) : ""));
    page.line("Floquet multipliers: " + Multipliers.text(cycle, view.isFull()));
  }

  @Override
  public void text(Page page) {
    headline(page, cycle.residual());
    Forcing.period(cycle.oscillator())
        .map(period -> Prose.count(periods(period), "period") + " of " + Prose.number(period))
        .ifPresent(time -> page.line("Locked to the forcing: it repeats after " + time + "."));
    double[] errors = digits().ofState();
    int[] all = IntStream.range(0, errors.length).toArray();
    double[] start = Digits.within(cycle.stateAt(0).variables(), all, errors);
    page.line("At phase zero: " + Numbers.brief(start));
    Columns<Crossing> times =
        Columns.of(cycle.crossings())
            .with("phase", at -> digits().phase(at.time() / cycle.period()));
    events(page, subject(), times, errors);
  }

  /** Prints a table of the times of crossings, with the point and the kind of each added. */
  public static void events(Page page, Subject of, Columns<Crossing> times, double[] errors) {
    int[] shown = of.shown(Subject.MOST_COLUMNS);
    Columns<Crossing> table =
        times
            .with("point", Crossing::point)
            .showing(of.names("", shown), shown, crossing -> errors)
            .with("crossing", CycleDocument::what)
            .first(Subject.MOST_ROWS, of.view());
    if (table.size() > 0) {
      page.gap().table(table.text());
      of.noteOmissions(page, times.size() - table.size(), "crossing");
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
        atSamplesAndCrossings()
            .with("state", subject().variables(), row -> row.state(cycle))
            .table());
  }

  @Override
  public Optional<Figure> figure() {
    return Optional.of(
        new Figure(
            subject()
                .title(
                    "limit cycle of period " + digits().duration(6), OrbitPlots.MOST_VARIABLES - 1),
            OrbitPlots.ofStates(cycle, subject(), OrbitPlots.PHASE)));
  }

  @Override
  public List<Showing.Moment> sampled() {
    return Arrays.stream(subject().phases())
        .mapToObj(phase -> new Showing.Moment(phase * cycle.period(), cycle.stateAt(phase)))
        .toList();
  }

  @Override
  public List<Showing.Moment> tabulated() {
    List<Showing.Moment> moments = new ArrayList<>();
    for (Row row : TableRows.of(cycle, view.samples())) {
      State state = State.of(row.state(cycle), cycle.pieces().get(row.place().piece()).discrete());
      moments.add(new Showing.Moment(row.phase() * cycle.period(), state));
    }
    return moments;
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
      Crossing entry = pieces.get(Math.floorMod(index - 1, pieces.size())).exit().orElse(null);
      if (entry != null) {
        boolean switches = entry.kind() == Crossing.Kind.SWITCH;
        sequence.add(switches ? piece.region().orElseGet(entry::surface) : what(entry));
      }
    }
    return sequence;
  }
}
