package org.saltus.document;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.KickResponse;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Validator;
import org.saltus.report.Report;
import org.saltus.report.Reporter;
import org.saltus.report.SweepDigest;
import org.saltus.report.View;
import org.saltus.report.text.Document;
import org.saltus.report.text.DocumentReport;
import org.saltus.report.text.Fields;
import org.saltus.report.text.Page;
import org.saltus.report.text.Table;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;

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
      return new Fields().with("error", error(refusal));
    }

    @Override
    public void text(Page page) {
      page.line(String.valueOf(refusal.getMessage()));
    }
  }

  /** The report of the document that this makes for a view. */
  static Report report(View view, Function<View, Document> documents) {
    return new DocumentReport(documents, view, ModelDocument::new);
  }

  static Fields error(SaltusException refusal) {
    return new Fields()
        .with("reason", refusal.reason().key())
        .with("message", refusal.getMessage());
  }

  @Override
  public String sweepHeader(Sweep sweep, String format) {
    return SweepRows.header(sweep, format);
  }

  @Override
  public String sweepRow(SweepPoint point, String format) {
    return SweepRows.row(point, format);
  }

  @Override
  public SweepDigest sweepDigest(View view) {
    return new SweepDocument(view);
  }

  private static Report report(Document document) {
    return report(View.defaults(), view -> document);
  }

  private static Subject subject(PhaseResponse response, View view) {
    return new Subject(response.cycle().oscillator(), view);
  }

  @Override
  public Report listing(String key, List<String> columns, List<List<String>> rows) {
    return report(new Listing(key, columns, rows));
  }

  @Override
  public Report refusal(SaltusException refusal) {
    return report(new Refusal(refusal));
  }

  @Override
  public Report description(Oscillator oscillator) {
    return report(new ModelDocument(oscillator));
  }

  @Override
  public Report validation(Oscillator oscillator, List<Validator.Finding> findings) {
    return report(new ValidationDocument(new Subject(oscillator, View.defaults()), findings));
  }

  @Override
  public Report trajectory(Trajectory trajectory, View view) {
    return report(
        view,
        each -> {
          TrajectoryDocument plain = new TrajectoryDocument(trajectory, each);
          return Showing.of(plain, plain, trajectory, each);
        });
  }

  @Override
  public Report cycle(LimitCycle cycle, View view) {
    return report(
        view,
        each -> {
          CycleDocument plain = new CycleDocument(cycle, each);
          return Showing.of(plain, plain, cycle, each);
        });
  }

  @Override
  public Report response(PhaseResponse response, @Nullable DirectCheck check, View view) {
    return report(
        view,
        each ->
            Showing.of(
                new ResponseDocument(response, check, each),
                new CycleDocument(response.cycle(), each),
                response.cycle(),
                each));
  }

  @Override
  public Report phase(PhaseResponse response, State point, double phase, View view) {
    return report(
        view,
        each ->
            new PhaseDocument(
                response.cycle(), response.residual(), point, phase, subject(response, each)));
  }

  @Override
  public Report kick(KickResponse kick, View view) {
    return report(view, each -> new KickDocument(kick, subject(kick.response(), each)));
  }

  @Override
  public Report isochrons(PhaseResponse response, List<Isochron> isochrons, View view) {
    return report(view, each -> new IsochronDocument(response, isochrons, subject(response, each)));
  }

  @Override
  public Report interaction(
      InteractionFunction interaction,
      double strength,
      double detuning,
      @Nullable Course course,
      View view) {
    return report(
        view, each -> new InteractionDocument(interaction, strength, detuning, course, each));
  }

  @Override
  public Report entrainment(Entrainment entrainment, View view) {
    return report(view, each -> new EntrainmentDocument(entrainment, each));
  }

  @Override
  public Report sensitivity(Sensitivity sensitivity, View view) {
    return report(view, each -> new SensitivityDocument(sensitivity, each));
  }
}
