package org.saltus.cycle.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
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
import org.saltus.numerics.Vectors;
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

  private Fields discrete() {
    Fields fields = new Fields();
    List<String> names =
        List.copyOf(subject.oscillator().model().declaration().discrete().keySet());
    IntStream.range(0, names.size())
        .forEach(
            q ->
                fields.with(
                    names.get(q),
                    Fields.list(times.length, k -> trajectory.stateAt(times[k]).discrete()[q])));
    return fields;
  }

  @Override
  public void text(Page page) {
    double[] end = trajectory.stateAt(trajectory.duration()).variables();
    String held =
        discrete().asMap().entrySet().stream()
            .limit(Subject.MOST_COLUMNS)
            .map(
                each ->
                    ", "
                        + each.getKey()
                        + " = "
                        + Prose.number(
                            (Double)
                                Objects.requireNonNull((List<?>) each.getValue())
                                    .get(times.length - 1)))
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
    double[] noise = new double[end.length];
    trajectory
        .crossings()
        .forEach(
            crossing ->
                Arrays.setAll(
                    noise, i -> Math.max(noise[i], 1e-14 * Math.abs(crossing.point()[i]))));
    CycleDocument.events(
        page,
        subject,
        trajectory.crossings(),
        "t",
        time -> time,
        subject.shown(Subject.MOST_COLUMNS),
        noise);
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(
        Table.of(
            Subject.joined(List.of("t"), subject.variables()),
            tabulated().stream()
                .map(
                    row ->
                        Vectors.joined(
                            new double[] {row.time()}, subject.visible(row.state().variables())))
                .toList()));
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
                trajectory, subject, Axis.of(subject.time(), 0, trajectory.duration()), 1)));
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
