package org.saltus.iprc.command;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Declaration;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;
import org.saltus.support.Faults;
import org.saltus.support.Forcing;
import org.saltus.support.Names;

/** The asymptotic phase of a point. */
@Component(property = Command.NAME + "=phase")
public final class PhaseCommand implements Command, Presenter {
  private static final Option AT =
      Option.repeatable("at", "NAME=VALUE", "the value of each variable")
          .offering(model -> model.variables().stream().map(name -> name + "="));

  private final PhaseAnalyzer phases;

  /** The command with the services that it calls. */
  @Activate
  public PhaseCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases) {
    this.phases = phases;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL --at NAME=VALUE,...",
        "the asymptotic phase of a point",
        "phase glass --at x=1,y=2",
        AT,
        Option.VARIABLES);
  }

  @Override
  public Document run(Invocation run) {
    Oscillator oscillator = run.oscillator();
    Declaration declaration = oscillator.model().declaration();
    List<String> names =
        Stream.concat(declaration.variables().stream(), declaration.discrete().keySet().stream())
            .toList();
    Map<String, Double> at = values(run, AT, names);
    List<String> missing = names.stream().filter(name -> !at.containsKey(name)).toList();
    if (!missing.isEmpty()) {
      throw Faults.usage(
          "--at needs a value for " + Names.shortened(String.join(", ", missing)) + " too.");
    }
    double[] all = names.stream().mapToDouble(name -> at.getOrDefault(name, 0.0)).toArray();
    int n = declaration.variables().size();
    State point = State.of(Arrays.copyOf(all, n), Arrays.copyOfRange(all, n, all.length));
    PhaseResponse response = phases.response(Forcing.freeCycle(run));
    return present(run.view(), response, point, phases.phaseOf(response, point));
  }

  /** Takes a PhaseResponse, a State and its phase. */
  @Override
  public Document present(View view, Object... results) {
    PhaseResponse response = (PhaseResponse) results[0];
    return new Viewed(
        view,
        each ->
            new PhaseDocument(
                response.cycle(),
                response.residual(),
                (State) results[1],
                (Double) results[2],
                each));
  }

  /** The NAME=NUMBER items of an option that must be given, under the names that they mean. */
  static Map<String, Double> values(Invocation run, Option option, List<String> names) {
    run.arguments().require(option);
    Map<String, Double> values = new HashMap<>();
    run.arguments()
        .numbers(option)
        .forEach((name, value) -> values.put(Names.require(name, names, "variable"), value));
    return values;
  }
}
