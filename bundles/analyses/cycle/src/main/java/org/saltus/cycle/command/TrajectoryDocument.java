package org.saltus.cycle.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.document.Axis;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.presentation.Columns;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.OrbitPlots;
import org.saltus.presentation.Prose;
import org.saltus.presentation.Showing;
import org.saltus.presentation.Subject;
import org.saltus.report.View;
import org.saltus.support.Numbers;

/** A simulated trajectory. */
final class TrajectoryDocument implements Document, Showing.Places {
  private final Trajectory trajectory;
  private final Subject subject;
  private final double[] times;

  TrajectoryDocument(Trajectory trajectory, View view) {
    this.trajectory = trajectory;
    subject = new Subject(trajectory.oscillator(), view);
    times =
        IntStream.rangeClosed(0, view.samples())
            .mapToDouble(k -> trajectory.duration() * k / view.samples())
            .toArray();
  }

  @Override
  public Fields data() {
    List<Crossing> events = trajectory.crossings();
    return subject
        .head()
        .with("integrators", trajectory.integrators())
        .with("time", times)
        .with(
            "state",
            Fields.list(
                times.length, k -> subject.visible(trajectory.stateAt(times[k]).variables())))
        .with("discrete", discrete())
        .with(
            "events",
            Fields.list(
                events.size(),
                k ->
                    new Fields()
                        .with("time", events.get(k).time())
                        .and(CycleDocument.event(events.get(k), subject))));
  }

  private List<String> discreteNames() {
    return List.copyOf(subject.oscillator().model().declaration().discrete().keySet());
  }

  private Fields discrete() {
    Fields fields = new Fields();
    for (String name : discreteNames()) {
      int q = discreteNames().indexOf(name);
      fields.with(name, Fields.list(times.length, k -> trajectory.stateAt(times[k]).discrete()[q]));
    }
    return fields;
  }

  @Override
  public void text(Page page) {
    double[] end = trajectory.stateAt(trajectory.duration()).variables();
    double[] last = trajectory.stateAt(times[times.length - 1]).discrete();
    String held =
        IntStream.range(0, Math.min(last.length, Subject.MOST_COLUMNS))
            .mapToObj(q -> ", " + discreteNames().get(q) + " = " + Prose.number(last[q] + 0.0))
            .collect(Collectors.joining());
    page.line(
        subject.name()
            + ": at t = "
            + Prose.number(trajectory.duration())
            + " the state is "
            + Numbers.brief(subject.visible(end))
            + held
            + ", after "
            + Prose.count(trajectory.crossings().size(), "crossing"));
    double[] errors = new double[end.length];
    for (Crossing crossing : trajectory.crossings()) {
      Arrays.setAll(errors, i -> Math.max(errors[i], 1e-14 * Math.abs(crossing.point()[i])));
    }
    CycleDocument.events(
        page, subject, Columns.of(trajectory.crossings()).with("t", Crossing::time), errors);
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Columns.of(tabulated())
            .with("t", Showing.Moment::time)
            .with("state", subject.variables(), row -> row.state().variables())
            .table());
  }

  @Override
  public List<Showing.Moment> tabulated() {
    List<Showing.Moment> rows = new ArrayList<>();
    List<Piece> pieces = trajectory.pieces();
    for (int index = 0; index < pieces.size(); index++) {
      Crossing crossing = pieces.get(index).exit().orElse(null);
      if (crossing != null) {
        rows.add(
            new Showing.Moment(
                crossing.time(), State.of(crossing.point(), pieces.get(index).discrete())));
      }
      if (crossing != null && crossing.kind() == Crossing.Kind.RESET) {
        rows.add(
            new Showing.Moment(
                crossing.time(),
                State.of(
                    crossing.pointAfter(),
                    pieces.get(Math.min(index + 1, pieces.size() - 1)).discrete())));
      }
    }
    rows.addAll(sampled());
    rows.sort(Comparator.comparingDouble(Showing.Moment::time));
    return rows;
  }

  @Override
  public List<Showing.Moment> sampled() {
    return Arrays.stream(times)
        .mapToObj(time -> new Showing.Moment(time, trajectory.stateAt(time)))
        .toList();
  }

  @Override
  public Optional<Figure> figure() {
    return Optional.of(
        new Figure(
            subject.title("trajectory", OrbitPlots.MOST_VARIABLES - 1),
            OrbitPlots.ofStates(
                trajectory, subject, Axis.of(subject.time(), 0, trajectory.duration()))));
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return Optional.of(trajectory.oscillator());
  }

  @Override
  public List<String> warnings() {
    return trajectory.warnings();
  }
}
