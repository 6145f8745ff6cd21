package org.saltus.amplitude.command;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.document.Document;
import org.saltus.presentation.Viewed;

/** The amplitude response. */
@Component(property = Command.NAME + "=amplitude")
public final class AmplitudeCommand implements Command {
  private static final Option MODES =
      Option.single("modes", "K", "how many modes, the slowest first (1)");
  private static final Option CHECK =
      Option.flag("check", "measure the responses again, from the decay of small kicks");

  private final AmplitudeAnalyzer analyzer;

  /** The command with the service that it calls. */
  @Activate
  public AmplitudeCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) AmplitudeAnalyzer analyzer) {
    this.analyzer = analyzer;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL",
        "how far a nudge throws it off its cycle, and how fast that dies away",
        "amplitude aplysia --modes 2 --check",
        MODES,
        CHECK,
        Option.SAMPLES,
        Option.VARIABLES,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    int count = run.arguments().count(MODES).orElse(1);
    List<FloquetMode> modes = analyzer.modes(run.cycle(), count);
    List<AmplitudeAnalyzer.Check> checks =
        run.arguments().has(CHECK) ? analyzer.check(modes, run.view().samples()) : List.of();
    return new Viewed(run.view(), view -> new AmplitudeDocument(modes, checks, count, view));
  }
}
