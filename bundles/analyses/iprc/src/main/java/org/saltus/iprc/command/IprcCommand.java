package org.saltus.iprc.command;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.document.Document;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.Showing;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;
import org.saltus.support.Forcing;

/** The iPRC. */
@Component(property = Command.NAME + "=iprc")
public final class IprcCommand implements Command, Presenter {
  private static final Option CHECK =
      Option.flag("check", "measure the iPRC again by direct perturbation");

  private final PhaseAnalyzer phases;

  /** The command with the services that it calls. */
  @Activate
  public IprcCommand(@Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases) {
    this.phases = phases;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL",
        "the infinitesimal phase response curve, with its jumps",
        "iprc glass --check",
        CHECK,
        Option.SAMPLES,
        Option.NORMALIZE,
        Option.VARIABLES,
        Option.SHOW,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    View view = run.view();
    PhaseResponse response = phases.response(Forcing.freeCycle(run));
    return run.arguments().has(CHECK)
        ? present(view, response, phases.check(response, view.samples()))
        : present(view, response);
  }

  /** Takes a PhaseResponse, and its DirectCheck if one was made. */
  @Override
  public Document present(View view, Object... results) {
    PhaseResponse response = (PhaseResponse) results[0];
    DirectCheck check = results.length > 1 ? (DirectCheck) results[1] : null;
    return new Viewed(
        view,
        each ->
            Showing.of(
                new ResponseDocument(response, check, each),
                new CycleDocument(response.cycle(), each),
                response.cycle(),
                each));
  }
}
