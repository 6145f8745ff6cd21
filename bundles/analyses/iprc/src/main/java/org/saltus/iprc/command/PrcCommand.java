package org.saltus.iprc.command;

import java.util.List;
import java.util.Map;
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
import org.saltus.iprc.KickResponse;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;
import org.saltus.support.Forcing;

/** The response to a finite kick. */
@Component(property = Command.NAME + "=prc")
public final class PrcCommand implements Command, Presenter {
  private static final Option KICK =
      Option.repeatable("kick", "NAME=VALUE", "what is added to a variable")
          .offering(model -> model.variables().stream().map(name -> name + "="));

  private final PhaseAnalyzer phases;

  /** The command with the services that it calls. */
  @Activate
  public PrcCommand(@Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases) {
    this.phases = phases;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL --kick NAME=VALUE,...",
        "the response to a finite kick",
        "prc glass --kick x=2,y=-1",
        KICK,
        Option.SAMPLES);
  }

  @Override
  public Document run(Invocation run) {
    List<String> names = run.oscillator().model().declaration().variables();
    Map<String, Double> kick = PhaseCommand.values(run, KICK, names);
    PhaseResponse response = phases.response(Forcing.freeCycle(run));
    return present(
        run.view(),
        phases.kick(
            response,
            names.stream().mapToDouble(name -> kick.getOrDefault(name, 0.0)).toArray(),
            run.view().samples()));
  }

  /** Takes a KickResponse. */
  @Override
  public Document present(View view, Object... results) {
    KickResponse kick = (KickResponse) results[0];
    return new Viewed(view, each -> new KickDocument(kick, each));
  }
}
