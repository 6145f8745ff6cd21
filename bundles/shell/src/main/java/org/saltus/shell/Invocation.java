package org.saltus.shell;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.saltus.Progress;
import org.saltus.Settings;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.iprc.Normalization;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.report.View;
import org.saltus.support.Forcing;
import org.saltus.support.Names;

/** One run of a command: its arguments, as the values that the services take. */
record Invocation(
    Command command,
    Arguments arguments,
    Services services,
    Path folder,
    Progress progress,
    String line) {
  /** The one operand: a name, a path, a model, or the result of an earlier command. */
  private Object operand() {
    List<Object> operands = arguments.operands();
    if (operands.isEmpty()) {
      throw Arguments.usage(command.name() + " needs a model, as in: " + command.example());
    }
    if (operands.size() > 1) {
      throw Arguments.usage(
          command.name()
              + " takes one model, but '"
              + Names.shortened(operands.get(1).toString())
              + "' is a second. Put quotes round a value that has spaces.");
    }
    return operands.get(0);
  }

  Model model() {
    Object operand = operand();
    if (operand instanceof Result result) {
      return result.limitCycle().oscillator().source();
    }
    return operand instanceof Model model
        ? model
        : services.catalog().find(operand.toString(), folder);
  }

  /** The options, on top of the settings of an earlier result if that is the operand. */
  Settings settings() {
    Settings settings =
        (operand() instanceof Result result
                ? result.limitCycle().oscillator().settings()
                : Settings.defaults())
            .withProgress(progress);
    for (Map.Entry<String, Double> each : arguments.numbers(Option.SET).entrySet()) {
      settings = settings.withParameter(each.getKey(), each.getValue());
    }
    for (Map.Entry<String, Double> each : arguments.numbers(Option.START).entrySet()) {
      settings = settings.withStart(each.getKey(), each.getValue());
    }
    for (Map.Entry<String, String> each : arguments.assignments(Option.PERIODIC).entrySet()) {
      settings = settings.withAngle(each.getKey(), each.getValue());
    }
    settings = arguments.text(Option.ZERO).map(settings::withZero).orElse(settings);
    if (arguments.has(Option.FREEZE) && arguments.has(Option.FORCING)) {
      throw Arguments.usage("Give --freeze or --forcing, not both.");
    }
    settings = arguments.number(Option.FREEZE).map(settings::withFreeze).orElse(settings);
    settings = arguments.text(Option.FORCING).map(settings::withForcing).orElse(settings);
    settings = arguments.text(Option.INTEGRATOR).map(settings::withIntegrator).orElse(settings);
    settings = arguments.number(Option.TOLERANCE).map(settings::withTolerance).orElse(settings);
    return arguments.number(Option.EFFORT).map(settings::withEffort).orElse(settings);
  }

  View view() {
    View view = View.defaults().withCommand(line).withVariables(arguments.items(Option.VARIABLES));
    view = arguments.count(Option.SAMPLES).map(view::withSamples).orElse(view);
    view =
        arguments
            .text(Option.NORMALIZE)
            .map(
                unit ->
                    Normalization.valueOf(
                        Names.require(unit, List.of("cycle", "time", "radian"), "--normalize unit")
                            .toUpperCase(Locale.ROOT)))
            .map(view::withNormalization)
            .orElse(view);
    return arguments.has(Option.FULL) ? view.inFull() : view;
  }

  /**
   * The view with the expressions of --show, which are refused here if they are bad, before any
   * search.
   */
  View viewOf(Oscillator oscillator) {
    Map<String, Formula> shown = new LinkedHashMap<>();
    arguments
        .items(Option.SHOW)
        .forEach(
            text ->
                shown.put(
                    text,
                    services
                        .compiler()
                        .compile(oscillator.model(), FormulaCompiler.Scope.TIMED, List.of(text))));
    return view().withShown(shown);
  }

  /** The model with the options put in. Every name in the options has been checked against it. */
  Oscillator oscillator() {
    return checked(services.simulator().prepare(model(), settings()));
  }

  /** The same, with every variable and any use of t. */
  Oscillator whole() {
    return checked(services.simulator().prepareWhole(model(), settings()));
  }

  private Oscillator checked(Oscillator oscillator) {
    view()
        .variables()
        .forEach(
            name -> Names.require(name, oscillator.model().declaration().variables(), "variable"));
    return oscillator;
  }

  /** The cycle of that oscillator: an earlier result's own, if no option changes it. */
  LimitCycle cycle(Oscillator oscillator) {
    return operand() instanceof Result result && Option.OF_CYCLE.stream().noneMatch(arguments::has)
        ? result.limitCycle()
        : services.finder().find(oscillator.source(), oscillator.settings());
  }

  PhaseResponse response(Oscillator oscillator) {
    Forcing.requireNone(oscillator);
    return services.phases().response(cycle(oscillator));
  }

  Path path(String typed) {
    try {
      return folder.resolve(typed);
    } catch (InvalidPathException e) {
      throw Arguments.usage("'" + typed + "' is not a valid path.");
    }
  }
}
