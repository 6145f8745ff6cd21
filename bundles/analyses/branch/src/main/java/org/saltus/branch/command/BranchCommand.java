package org.saltus.branch.command;

import java.util.Map;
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
import org.saltus.support.Faults;
import org.saltus.support.Forcing;

/** The branch of a cycle. */
@Component(property = Command.NAME + "=branch")
public final class BranchCommand implements Command {
  private static final Option OVER =
      Option.single("over", "NAME=LOW:HIGH", "the parameter and its range")
          .offering(model -> model.parameters().keySet().stream().map(name -> name + "="));
  private static final Option AT =
      Option.repeatable("at", "V,V", "give every cycle at these values in full");
  private static final Option SWITCH =
      Option.flag(
          "switch", "also follow the branches that begin at period doublings and branch points");

  private final BranchTracer tracer;
  private final PhaseAnalyzer phases;
  private final Presenter cycles;
  private final Presenter responses;

  /** The command with the services that it calls. */
  @Activate
  public BranchCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) BranchTracer tracer,
      @Reference PhaseAnalyzer phases,
      @Reference(target = "(" + Command.NAME + "=cycle)") Presenter cycles,
      @Reference(target = "(" + Command.NAME + "=iprc)") Presenter responses) {
    this.tracer = tracer;
    this.phases = phases;
    this.cycles = cycles;
    this.responses = responses;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL --over NAME=LOW:HIGH",
        "a cycle along a parameter, through folds, instability and grazing",
        "branch iris --over a=0.05:0.3 --at 0.2",
        OVER,
        AT,
        SWITCH,
        Option.SAMPLES,
        Option.NORMALIZE,
        Option.VARIABLES,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    Arguments arguments = run.arguments();
    arguments.require(OVER);
    Map<String, String> over = arguments.assignments(OVER);
    Map.Entry<String, String> axis =
        over.entrySet().stream().findFirst().orElse(Map.entry("a", ""));
    String[] range = axis.getValue().split(":", -1);
    if (over.size() != 1 || range.length != 2) {
      throw Faults.usage(
          "--over needs one NAME=LOW:HIGH, as in --over "
              + axis.getKey()
              + "=0.1:0.3. A branch chooses its own steps.");
    }
    Oscillator oscillator = run.oscillator();
    Branch branch =
        tracer.trace(
            oscillator.source(),
            oscillator.settings(),
            axis.getKey(),
            arguments.number(range[0], "--over"),
            arguments.number(range[1], "--over"),
            arguments.items(AT).stream().map(text -> arguments.number(text, "--at")).toList(),
            arguments.has(SWITCH));
    // What was found before an interruption is still written.
    boolean hurried = Thread.interrupted();
    return new Viewed(
        run.view(),
        view ->
            new BranchDocument(
                branch,
                view,
                hurried,
                cycle ->
                    Forcing.period(cycle.oscillator()).isPresent()
                        ? cycles.present(view, cycle)
                        : responses.present(view, phases.response(cycle))));
  }
}
