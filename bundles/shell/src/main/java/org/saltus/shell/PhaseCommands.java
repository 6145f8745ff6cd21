package org.saltus.shell;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Declaration;
import org.saltus.support.Names;

/** The commands about the phase away from the cycle. */
final class PhaseCommands {
  private static final int ISOCHRONS = 12;
  private static final int MOST_ISOCHRONS = 100;

  static final List<Command> ALL =
      List.of(
          new Command(
              "phase",
              "MODEL --at NAME=VALUE,...",
              "the asymptotic phase of a point",
              "phase glass --at x=1,y=2",
              Command.onCycle(Option.AT, Option.VARIABLES),
              PhaseCommands::phase),
          new Command(
              "prc",
              "MODEL --kick NAME=VALUE,...",
              "the response to a finite kick",
              "prc glass --kick x=2,y=-1",
              Command.onCycle(Option.KICK, Option.SAMPLES),
              PhaseCommands::prc),
          new Command(
              "isochrons",
              "MODEL",
              "the level curves of phase of a planar model",
              "isochrons glass --out isochrons.svg",
              Command.onCycle(Option.LEVELS),
              PhaseCommands::isochrons));

  private PhaseCommands() {}

  private static Map<String, Double> values(Invocation run, Option option, List<String> names) {
    run.arguments().require(option);
    Map<String, Double> values = new HashMap<>();
    run.arguments()
        .numbers(option)
        .forEach((name, value) -> values.put(Names.require(name, names, "variable"), value));
    return values;
  }

  private static Answer phase(Invocation run) {
    Oscillator oscillator = run.oscillator();
    Declaration declaration = oscillator.model().declaration();
    List<String> names =
        Stream.concat(declaration.variables().stream(), declaration.discrete().keySet().stream())
            .toList();
    Map<String, Double> at = values(run, Option.AT, names);
    List<String> missing = names.stream().filter(name -> !at.containsKey(name)).toList();
    if (!missing.isEmpty()) {
      throw Arguments.usage(
          "--at needs a value for " + Names.shortened(String.join(", ", missing)) + " too.");
    }
    double[] all = names.stream().mapToDouble(name -> at.getOrDefault(name, 0.0)).toArray();
    int n = declaration.variables().size();
    State point = State.of(Arrays.copyOf(all, n), Arrays.copyOfRange(all, n, all.length));
    PhaseResponse response = run.response(oscillator);
    return new Answer(
        run.services()
            .reporter()
            .phase(response, point, run.services().phases().phaseOf(response, point), run.view()),
        response.cycle());
  }

  private static Answer prc(Invocation run) {
    Oscillator oscillator = run.oscillator();
    List<String> names = oscillator.model().declaration().variables();
    Map<String, Double> kick = values(run, Option.KICK, names);
    PhaseResponse response = run.response(oscillator);
    return new Answer(
        run.services()
            .reporter()
            .kick(
                run.services()
                    .phases()
                    .kick(
                        response,
                        names.stream().mapToDouble(name -> kick.getOrDefault(name, 0.0)).toArray(),
                        run.view().samples()),
                run.view()),
        response.cycle());
  }

  private static Answer isochrons(Invocation run) {
    int count = run.arguments().count(Option.LEVELS).orElse(ISOCHRONS);
    if (count < 1 || count > MOST_ISOCHRONS) {
      throw Arguments.usage("--levels must be from 1 to 100, not " + count + ".");
    }
    PhaseResponse response = run.response(run.oscillator());
    return new Answer(
        run.services()
            .reporter()
            .isochrons(response, run.services().phases().isochrons(response, count), run.view()),
        response.cycle());
  }
}
