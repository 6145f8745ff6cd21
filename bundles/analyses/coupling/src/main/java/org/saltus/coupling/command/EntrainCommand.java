package org.saltus.coupling.command;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Entrainment;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;

/** The range of entrainment. */
@Component(property = Command.NAME + "=entrain")
public final class EntrainCommand implements Command, Presenter {
  private static final Option FORCE =
      Option.repeatable(
              "force",
              "TARGET:EXPR",
              "force a variable or parameter; phase is the forcing's, in [0, 1)")
          .offering(PairOptions::targets);
  private static final Option RATIO =
      Option.single("ratio", "N:M", "N cycles to M periods of the forcing (1:1)");

  private final PhaseAnalyzer phases;
  private final CouplingAnalyzer analyzer;

  /** The command with the services that it calls. */
  @Activate
  public EntrainCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) CouplingAnalyzer analyzer) {
    this.phases = phases;
    this.analyzer = analyzer;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL --force TARGET:EXPR --strength E",
        "the frequencies of a weak periodic forcing that lock the oscillator",
        "entrain glass --force 'x:heav(0.1 - phase)' --strength 0.05",
        FORCE,
        PairOptions.STRENGTH,
        RATIO,
        Option.SAMPLES);
  }

  @Override
  public Document run(Invocation run) {
    run.arguments().require(FORCE);
    double strength = run.arguments().required(PairOptions.STRENGTH);
    String[] ratio = run.arguments().text(RATIO).orElse("1:1").split(":", -1);
    if (ratio.length != 2) {
      throw Faults.usage(
          "--ratio needs N:M, such as 2:1 for two cycles in each period of the forcing.");
    }
    int cycles = run.arguments().count(ratio[0], "--ratio");
    int periods = run.arguments().count(ratio[1], "--ratio");

    Oscillator oscillator = run.oscillator();
    Drive forcing =
        analyzer.drive(
            oscillator.model(), FormulaCompiler.Scope.FORCED, run.arguments().items(FORCE));
    PhaseResponse response = phases.response(Forcing.freeCycle(run));
    return present(run.view(), analyzer.entrainment(response, forcing, strength, cycles, periods));
  }

  /** Takes an Entrainment. */
  @Override
  public Document present(View view, Object... results) {
    return new Viewed(view, each -> new EntrainmentDocument((Entrainment) results[0], each));
  }
}
