package org.saltus.compat;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.command.Command;
import org.saltus.command.Presenter;
import org.saltus.coupling.Course;
import org.saltus.coupling.Entrainment;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Sensitivity;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.document.Renderer;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.Isochron;
import org.saltus.iprc.KickResponse;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Validator;
import org.saltus.presentation.ListDocument;
import org.saltus.presentation.Refusal;
import org.saltus.report.Report;
import org.saltus.report.Reporter;
import org.saltus.report.SweepDigest;
import org.saltus.report.View;
import org.saltus.support.Faults;
import org.saltus.support.service.Lookup;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;
import org.saltus.sweep.Sweeper;

/**
 * The reporter of release 1.0. Each of its reports is the document of the command that shows that
 * result.
 */
@Component
public final class PresentingReporter implements Reporter {
  private final Renderer renderer;
  private final BundleContext context;

  /** A reporter that finds the presenters in this framework as it needs them. */
  @Activate
  public PresentingReporter(@Reference Renderer renderer, BundleContext context) {
    this.renderer = renderer;
    this.context = context;
  }

  private Report report(String command, View view, @Nullable Object... results) {
    Presenter presenter =
        Lookup.first(context, Presenter.class, "(" + Command.NAME + "=" + command + ")")
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.UNAVAILABLE,
                        "The command " + command + " is not deployed. Start its bundle."));
    return renderer.report(
        presenter.present(view, Arrays.stream(results).filter(Objects::nonNull).toArray()),
        view.command());
  }

  private Sweeper sweeper() {
    return Faults.present(
        Lookup.first(context, Sweeper.class, null).orElse(null), "sweeper", "sweep");
  }

  @Override
  public Report listing(String key, List<String> columns, List<List<String>> rows) {
    return renderer.report(new ListDocument(key, columns, rows), "");
  }

  @Override
  public Report refusal(SaltusException refusal) {
    return renderer.report(new Refusal(refusal), "");
  }

  @Override
  public Report description(Oscillator oscillator) {
    return report("describe", View.defaults(), oscillator);
  }

  @Override
  public Report validation(Oscillator oscillator, List<Validator.Finding> findings) {
    return report("validate", View.defaults(), oscillator, findings);
  }

  @Override
  public Report phase(PhaseResponse response, State point, double phase, View view) {
    return report("phase", view, response, point, phase);
  }

  @Override
  public Report kick(KickResponse kick, View view) {
    return report("prc", view, kick);
  }

  @Override
  public Report isochrons(PhaseResponse response, List<Isochron> isochrons, View view) {
    return report("isochrons", view, response, isochrons);
  }

  @Override
  public Report trajectory(Trajectory trajectory, View view) {
    return report("simulate", view, trajectory);
  }

  @Override
  public Report cycle(LimitCycle cycle, View view) {
    return report("cycle", view, cycle);
  }

  @Override
  public Report response(PhaseResponse response, @Nullable DirectCheck check, View view) {
    return report("iprc", view, response, check);
  }

  @Override
  public Report interaction(
      InteractionFunction interaction,
      double strength,
      double detuning,
      @Nullable Course course,
      View view) {
    return report("couple", view, interaction, strength, detuning, course);
  }

  @Override
  public Report entrainment(Entrainment entrainment, View view) {
    return report("entrain", view, entrainment);
  }

  @Override
  public Report sensitivity(Sensitivity sensitivity, View view) {
    return report("sensitivity", view, sensitivity);
  }

  @Override
  public String sweepHeader(Sweep sweep, String format) {
    return sweeper().header(sweep, format);
  }

  @Override
  public String sweepRow(SweepPoint point, String format) {
    return sweeper().row(point, format);
  }

  @Override
  public SweepDigest sweepDigest(View view) {
    return sweeper().digest(view);
  }
}
