package org.saltus.shell;

import java.util.List;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseResponse;

/** The commands about one oscillator. */
final class CycleCommands {
  static final List<Command> ALL =
      List.of(
          new Command(
              "simulate",
              "MODEL --time T",
              "a trajectory and its crossings",
              "simulate glass --time 10",
              List.of(
                  Option.TIME,
                  Option.SAMPLES,
                  Option.VARIABLES,
                  Option.FULL,
                  Option.SET,
                  Option.START,
                  Option.PERIODIC,
                  Option.TOLERANCE,
                  Option.INTEGRATOR,
                  Option.EFFORT),
              CycleCommands::simulate),
          new Command(
              "cycle",
              "MODEL",
              "the limit cycle: its period, crossings and Floquet multipliers",
              "cycle iris --set a=0.1",
              Command.onCycle(Option.SAMPLES, Option.NORMALIZE, Option.VARIABLES, Option.FULL),
              CycleCommands::cycle),
          new Command(
              "iprc",
              "MODEL",
              "the infinitesimal phase response curve, with its jumps",
              "iprc glass --check",
              Command.onCycle(
                  Option.CHECK, Option.SAMPLES, Option.NORMALIZE, Option.VARIABLES, Option.FULL),
              CycleCommands::iprc));

  private CycleCommands() {}

  private static Answer simulate(Invocation run) {
    double time = run.arguments().required(Option.TIME);
    return new Answer(run.services().reporter().trajectory(run.whole().simulate(time), run.view()));
  }

  private static Answer cycle(Invocation run) {
    LimitCycle cycle = run.cycle(run.oscillator());
    return new Answer(run.services().reporter().cycle(cycle, run.view()), cycle);
  }

  private static Answer iprc(Invocation run) {
    PhaseResponse response = run.response(run.oscillator());
    DirectCheck check =
        run.arguments().has(Option.CHECK)
            ? run.services().phases().check(response, run.view().samples())
            : null;
    return new Answer(
        run.services().reporter().response(response, check, run.view()), response.cycle());
  }
}
