package org.saltus.iprc.command;

import java.util.List;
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
import org.saltus.iprc.Isochron;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.presentation.Subject;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;

/** The level curves of phase. */
@Component(property = Command.NAME + "=isochrons")
public final class IsochronsCommand implements Command, Presenter {
  private static final Option LEVELS =
      Option.single("levels", "N", "how many isochrons, evenly spaced in phase (12)");

  private static final int USUAL_LEVELS = 12;
  private static final int MOST_LEVELS = 100;

  private final PhaseAnalyzer phases;

  /** The command with the services that it calls. */
  @Activate
  public IsochronsCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases) {
    this.phases = phases;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL",
        "the level curves of phase of a planar model",
        "isochrons glass --out isochrons.svg",
        LEVELS);
  }

  @Override
  public Document run(Invocation run) {
    int count = run.arguments().count(LEVELS).orElse(USUAL_LEVELS);
    if (count < 1 || count > MOST_LEVELS) {
      throw Faults.usage("--levels must be from 1 to 100, not " + count + ".");
    }
    PhaseResponse response = phases.response(Forcing.freeCycle(run));
    return present(run.view(), response, phases.isochrons(response, count));
  }

  /** Takes a PhaseResponse and a list of isochrons. */
  @Override
  public Document present(View view, Object... results) {
    PhaseResponse response = (PhaseResponse) results[0];
    List<Isochron> isochrons = ((List<?>) results[1]).stream().map(Isochron.class::cast).toList();
    return new Viewed(
        view,
        each ->
            new IsochronDocument(
                response, isochrons, new Subject(response.cycle().oscillator(), each)));
  }
}
