package org.saltus.shell;

import java.util.List;
import java.util.stream.Stream;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Course;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.cycle.Oscillator;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;

/** The commands about what follows from the iPRC. */
final class CouplingCommands {
  /** However few samples H has, a time course has this many intervals. */
  private static final int LEAST_INTERVALS = 100;

  static final List<Command> ALL =
      List.of(
          new Command(
              "couple",
              "MODEL (--coupling NAME | --drive TARGET:EXPR)",
              "whether a weakly coupled pair locks, where, and how fast",
              "couple octagon --coupling diffusive --strength 0.05 --from 0.45 --time 50"
                  + " --simulate",
              Command.onCycle(
                  Option.COUPLING,
                  Option.DRIVE,
                  Option.STRENGTH,
                  Option.DETUNING,
                  Option.FROM,
                  Option.TIME,
                  Option.SIMULATE,
                  Option.IGNORE_JUMPS,
                  Option.SAMPLES,
                  Option.VARIABLES,
                  Option.FULL),
              CouplingCommands::couple),
          new Command(
              "entrain",
              "MODEL --force TARGET:EXPR --strength E",
              "the frequencies of a weak periodic forcing that lock the oscillator",
              "entrain glass --force 'x:heav(0.1 - phase)' --strength 0.05",
              Command.onCycle(Option.FORCE, Option.STRENGTH, Option.RATIO, Option.SAMPLES),
              CouplingCommands::entrain),
          new Command(
              "sensitivity",
              "MODEL",
              "how the period depends on each parameter",
              "sensitivity aplysia",
              Command.onCycle(Option.FULL),
              CouplingCommands::sensitivity));

  private CouplingCommands() {}

  private static Answer couple(Invocation run) {
    Arguments arguments = run.arguments();

    boolean timed = Stream.of(Option.FROM, Option.TIME, Option.SIMULATE).anyMatch(arguments::has);
    if (timed) {
      arguments.require(Option.STRENGTH, Option.FROM, Option.TIME);
    }
    double strength = arguments.number(Option.STRENGTH).orElse(1.0);
    double detuning = arguments.number(Option.DETUNING).orElse(0.0);
    double from = arguments.number(Option.FROM).orElse(0.0);
    double time = arguments.number(Option.TIME).orElse(0.0);
    CouplingAnalyzer analyzer = run.services().couplings();
    Oscillator oscillator = run.oscillator();
    Drive drive = coupling(run, oscillator);
    PhaseResponse response = run.response(oscillator);
    InteractionFunction interaction =
        arguments.has(Option.IGNORE_JUMPS)
            ? analyzer.interactionIgnoringJumps(response, drive)
            : analyzer.interaction(response, drive);
    int intervals = Math.max(LEAST_INTERVALS, run.view().samples());
    Course course =
        !timed
            ? null
            : arguments.has(Option.SIMULATE)
                ? interaction.simulate(strength, detuning, from, time, intervals)
                : interaction.predict(strength, detuning, from, time, intervals);
    return new Answer(
        run.services().reporter().interaction(interaction, strength, detuning, course, run.view()),
        response.cycle());
  }

  static Drive coupling(Invocation run, Oscillator oscillator) {
    Arguments arguments = run.arguments();
    if (arguments.has(Option.COUPLING) == arguments.has(Option.DRIVE)) {
      throw Arguments.usage(
          "A pair needs either --coupling NAME, such as diffusive, or --drive TARGET:EXPR, but not"
              + " both.");
    }
    CouplingAnalyzer analyzer = run.services().couplings();
    return arguments
        .text(Option.COUPLING)
        .map(name -> analyzer.coupling(oscillator.model(), name))
        .orElseGet(
            () ->
                analyzer.drive(
                    oscillator.model(), FormulaCompiler.Scope.PAIR, arguments.items(Option.DRIVE)));
  }

  private static Answer entrain(Invocation run) {
    run.arguments().require(Option.FORCE);
    double strength = run.arguments().required(Option.STRENGTH);
    String[] ratio = run.arguments().text(Option.RATIO).orElse("1:1").split(":", -1);
    if (ratio.length != 2) {
      throw Arguments.usage(
          "--ratio needs N:M, such as 2:1 for two cycles in each period of the forcing.");
    }
    int cycles = Arguments.count(ratio[0], "--ratio");
    int periods = Arguments.count(ratio[1], "--ratio");
    CouplingAnalyzer analyzer = run.services().couplings();
    Oscillator oscillator = run.oscillator();
    Drive forcing =
        analyzer.drive(
            oscillator.model(), FormulaCompiler.Scope.FORCED, run.arguments().items(Option.FORCE));
    PhaseResponse response = run.response(oscillator);
    return new Answer(
        run.services()
            .reporter()
            .entrainment(
                analyzer.entrainment(response, forcing, strength, cycles, periods), run.view()),
        response.cycle());
  }

  private static Answer sensitivity(Invocation run) {
    PhaseResponse response = run.response(run.oscillator());
    return new Answer(
        run.services()
            .reporter()
            .sensitivity(run.services().couplings().sensitivity(response), run.view()),
        response.cycle());
  }
}
