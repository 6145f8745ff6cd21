package org.saltus.shell;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.saltus.Progress;
import org.saltus.Settings;
import org.saltus.command.Arguments;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.iprc.Normalization;
import org.saltus.model.Formula;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.report.View;
import org.saltus.support.Faults;
import org.saltus.support.Names;

/** One run of a command: its arguments, as the values that the services take. */
final class CommandRun implements Invocation {
  private final NamedCommand command;
  private final ParsedArguments arguments;
  private final Services services;
  private final Path folder;
  private final Progress progress;
  private final String line;
  private final PrintStream out;
  private @Nullable Oscillator prepared;
  private @Nullable View view;
  private @Nullable LimitCycle cycle;
  private boolean prints = true;

  CommandRun(
      NamedCommand command,
      ParsedArguments arguments,
      Services services,
      Path folder,
      Progress progress,
      String line,
      PrintStream out) {
    this.out = out;
    this.command = command;
    this.arguments = arguments;
    this.services = services;
    this.folder = folder;
    this.progress = progress;
    this.line = line;
  }

  @Override
  public Arguments arguments() {
    return arguments;
  }

  /** The cycle that the command asked for, if it did. */
  Optional<LimitCycle> cycleUsed() {
    return Optional.ofNullable(cycle);
  }

  /** Whether the document is still to be printed. */
  boolean prints() {
    return prints;
  }

  @Override
  public OutputStream takeOutput() {
    prints = false;
    return out;
  }

  /** The one operand: a name, a path, a model, or the result of an earlier command. */
  private Object operand() {
    List<Object> operands = arguments.passed();
    if (operands.isEmpty()) {
      throw Faults.usage(command.name() + " needs a model, as in: " + command.example());
    }
    if (operands.size() > 1) {
      throw Faults.usage(
          command.name()
              + " takes one model, but '"
              + Names.shortened(operands.get(1).toString())
              + "' is a second. Put quotes round a value that has spaces.");
    }
    return operands.get(0);
  }

  @Override
  public Model model() {
    Object operand = operand();
    if (operand instanceof Result result) {
      return result.limitCycle().oscillator().source();
    }
    return operand instanceof Model model
        ? model
        : services.catalog().find(operand.toString(), folder);
  }

  /** The options, on top of the settings of an earlier result if that is the operand. */
  @Override
  public Settings settings() {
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
    if (arguments.has(Option.FREEZE)
        && (arguments.has(Option.FORCING) || arguments.has(Option.DURING))) {
      throw Faults.usage(
          "Give --freeze or "
              + (arguments.has(Option.FORCING) ? "--forcing" : "--during")
              + ", not both.");
    }
    settings = arguments.number(Option.DURING).map(settings::withDuring).orElse(settings);
    settings = arguments.number(Option.FREEZE).map(settings::withFreeze).orElse(settings);
    settings = arguments.text(Option.FORCING).map(settings::withForcing).orElse(settings);
    settings = arguments.text(Option.INTEGRATOR).map(settings::withIntegrator).orElse(settings);
    settings = arguments.number(Option.TOLERANCE).map(settings::withTolerance).orElse(settings);
    return arguments.number(Option.EFFORT).map(settings::withEffort).orElse(settings);
  }

  private View plainView() {
    View view =
        View.defaults()
            .withCommand(line)
            .withVariables(arguments.items(Option.VARIABLES))
            .withKeys(arguments.items(Option.KEYS));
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

  /** The expressions of --show are refused here if they are bad, before any search. */
  @Override
  public View view() {
    if (view == null && arguments.has(Option.SHOW)) {
      // Preparing the oscillator checks the view, and so makes it.
      oscillator();
    }
    if (view == null) {
      Map<String, Formula> shown = new LinkedHashMap<>();
      for (String text : arguments.items(Option.SHOW)) {
        shown.put(
            text,
            services
                .get(FormulaCompiler.class, "formula compiler", "equations")
                .compile(oscillator().model(), FormulaCompiler.Scope.TIMED, List.of(text)));
      }
      view = plainView().withShown(shown);
    }
    return view;
  }

  @Override
  public Oscillator oscillator() {
    return prepared != null ? prepared : checked(services.simulator().prepare(model(), settings()));
  }

  @Override
  public Oscillator whole() {
    return checked(services.simulator().prepareWhole(model(), settings()));
  }

  private Oscillator checked(Oscillator oscillator) {
    prepared = oscillator;
    view()
        .variables()
        .forEach(
            name -> Names.require(name, oscillator.model().declaration().variables(), "variable"));
    return oscillator;
  }

  /** An earlier result's own cycle serves, if no option changes it. */
  @Override
  public LimitCycle cycle() {
    if (cycle == null) {
      Oscillator oscillator = oscillator();
      cycle =
          operand() instanceof Result result && Option.OF_CYCLE.stream().noneMatch(arguments::has)
              ? result.limitCycle()
              : services
                  .get(CycleFinder.class, "cycle finder", "cycle")
                  .find(oscillator.source(), oscillator.settings());
    }
    return cycle;
  }

  @Override
  public Path path(String typed) {
    try {
      return folder.resolve(typed);
    } catch (InvalidPathException e) {
      throw Faults.usage("'" + typed + "' is not a valid path.");
    }
  }
}
