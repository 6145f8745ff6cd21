package org.saltus.branch.command;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.branch.Branch;
import org.saltus.branch.BranchTracer;
import org.saltus.command.Arguments;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.presentation.Viewed;

/** The branch of a cycle. */
@Component(property = Command.NAME + "=branch")
public final class BranchCommand implements Command {
  private static final Option OVER =
      Ranges.offered(Option.single("over", "NAME=LOW:HIGH", "the parameter and its range"));

  private final BranchTracer tracer;
  private final CycleDocuments documents;

  /** The command with the services that it calls. */
  @Activate
  public BranchCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) BranchTracer tracer,
      @Reference PhaseAnalyzer phases,
      @Reference(target = "(" + Command.NAME + "=cycle)") Presenter cycles,
      @Reference(target = "(" + Command.NAME + "=iprc)") Presenter responses) {
    this.tracer = tracer;
    documents = new CycleDocuments(phases, cycles, responses);
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL --over NAME=LOW:HIGH",
        "a cycle along a parameter, through folds, instability and grazing",
        "branch iris --over a=0.05:0.3 --at 0.2",
        OVER,
        Ranges.AT,
        Ranges.SWITCH,
        Option.SHOW,
        Option.SAMPLES,
        Option.NORMALIZE,
        Option.VARIABLES,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    Arguments arguments = run.arguments();
    Ranges.Range range = Ranges.of(arguments, OVER, 1).get(0);
    Oscillator oscillator = run.oscillator();
    Branch branch =
        tracer.trace(
            oscillator.source(),
            oscillator.settings(),
            range.parameter(),
            range.low(),
            range.high(),
            Ranges.at(arguments, Ranges.AT),
            arguments.has(Ranges.SWITCH));
    // What was found before an interruption is still written.
    boolean hurried = Thread.interrupted();
    return new Viewed(
        run.view(), view -> new BranchDocument(branch, view, hurried, documents.in(view)));
  }
}
