package org.saltus.document;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.saltus.SaltusException;
import org.saltus.coupling.Course;
import org.saltus.coupling.Entrainment;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Sensitivity;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Trajectory;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseResponse;
import org.saltus.output.Document;
import org.saltus.output.DocumentReport;
import org.saltus.output.Fields;
import org.saltus.output.Page;
import org.saltus.output.Table;
import org.saltus.report.Report;
import org.saltus.report.Reporter;
import org.saltus.report.View;

/** The reporter. */
@Component
public final class DocumentReporter implements Reporter {
  private record Listing(String key, List<String> columns, List<List<String>> rows)
      implements Document {
    @Override
    public Fields data() {
      return new Fields()
          .with(
              key,
              Fields.list(
                  rows.size(),
                  r -> {
                    Fields row = new Fields();
                    IntStream.range(0, columns.size())
                        .forEach(c -> row.with(columns.get(c), rows.get(r).get(c)));
                    return row;
                  }));
    }

    @Override
    public void text(Page page) {
      page.table(new Table(columns, rows));
    }

    @Override
    public Optional<Table> table() {
      return Optional.of(new Table(columns, rows));
    }
  }

  private record Refusal(SaltusException refusal) implements Document {
    @Override
    public Fields data() {
      return new Fields()
          .with(
              "error",
              new Fields()
                  .with("reason", refusal.reason().key())
                  .with("message", refusal.getMessage()));
    }

    @Override
    public void text(Page page) {
      page.line(String.valueOf(refusal.getMessage()));
    }
  }

  @Override
  public Report listing(String key, List<String> columns, List<List<String>> rows) {
    return new DocumentReport(new Listing(key, columns, rows));
  }

  @Override
  public Report refusal(SaltusException refusal) {
    return new DocumentReport(new Refusal(refusal));
  }

  @Override
  public Report description(Oscillator oscillator) {
    return new DocumentReport(new ModelDocument(oscillator));
  }

  @Override
  public Report trajectory(Trajectory trajectory, View view) {
    return new DocumentReport(new TrajectoryDocument(trajectory, view));
  }

  @Override
  public Report cycle(LimitCycle cycle, View view) {
    return new DocumentReport(new CycleDocument(cycle, view));
  }

  @Override
  public Report response(PhaseResponse response, @Nullable DirectCheck check, View view) {
    return new DocumentReport(new ResponseDocument(response, check, view));
  }

  @Override
  public Report interaction(
      InteractionFunction interaction,
      double strength,
      double detuning,
      @Nullable Course course,
      View view) {
    return new DocumentReport(
        new InteractionDocument(interaction, strength, detuning, course, view));
  }

  @Override
  public Report entrainment(Entrainment entrainment, View view) {
    return new DocumentReport(new EntrainmentDocument(entrainment, view));
  }

  @Override
  public Report sensitivity(Sensitivity sensitivity, View view) {
    return new DocumentReport(new SensitivityDocument(sensitivity, view));
  }
}
