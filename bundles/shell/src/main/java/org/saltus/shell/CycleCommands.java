package org.saltus.shell;

import java.util.List;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseResponse;
import org.saltus.report.View;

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
                  Option.SHOW,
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
              Command.onCycle(
                  Option.SAMPLES, Option.NORMALIZE, Option.VARIABLES, Option.SHOW, Option.FULL),
              CycleCommands::cycle),
          new Command(
              "iprc",
              "MODEL",
              "the infinitesimal phase response curve, with its jumps",
              "iprc glass --check",
              Command.onCycle(
                  Option.CHECK,
                  Option.SAMPLES,
                  Option.NORMALIZE,
                  Option.VARIABLES,
                  Option.SHOW,
                  Option.FULL),
              CycleCommands::iprc));

  private CycleCommands() {}

  private static Answer simulate(Invocation run) {
    double time = run.arguments().required(Option.TIME);
    Oscillator whole = run.whole();
    View view = run.viewOf(whole);
    return new Answer(run.services().reporter().trajectory(whole.simulate(time), view));
  }

  private static Answer cycle(Invocation run) {
    Oscillator oscillator = run.oscillator();
    View view = run.viewOf(oscillator);
    LimitCycle cycle = run.cycle(oscillator);
    return new Answer(run.services().reporter().cycle(cycle, view), cycle);
  }

  private static Answer iprc(Invocation run) {
    Oscillator oscillator = run.oscillator();
    View view = run.viewOf(oscillator);
    PhaseResponse response = run.response(oscillator);
    DirectCheck check =
        run.arguments().has(Option.CHECK)
            ? run.services().phases().check(response, view.samples())
            : null;
    return new Answer(run.services().reporter().response(response, check, view), response.cycle());
  }
}
