package org.saltus.coupling.command;

import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Arguments;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Course;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.presentation.PairOptions;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;
import org.saltus.support.Forcing;

/** A weakly coupled pair. */
@Component(property = Command.NAME + "=couple")
public final class CoupleCommand implements Command, Presenter {
  private static final Option FROM =
      Option.single("from", "PSI", "the phase difference to start from, in cycles");
  private static final Option TIME = Option.single("time", "T", "how long to follow it");
  private static final Option SIMULATE =
      Option.flag("simulate", "also simulate the full pair, and compare");
  private static final Option IGNORE_JUMPS =
      Option.flag("ignore-jumps", "show what a method blind to the jumps would predict");

  /** However few samples H has, a time course has this many intervals. */
  private static final int LEAST_INTERVALS = 100;

  private final PhaseAnalyzer phases;
  private final CouplingAnalyzer analyzer;

  /** The command with the services that it calls. */
  @Activate
  public CoupleCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) CouplingAnalyzer analyzer) {
    this.phases = phases;
    this.analyzer = analyzer;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL (--coupling NAME | --drive TARGET:EXPR | --pulse TARGET:EXPR)",
        "whether a weakly coupled pair locks, where, and how fast",
        "couple octagon --coupling diffusive --strength 0.05 --from 0.45 --time 50 --simulate",
        PairOptions.COUPLING,
        PairOptions.DRIVE,
        PairOptions.PULSE,
        PairOptions.DELAY,
        PairOptions.STRENGTH,
        PairOptions.DETUNING,
        FROM,
        TIME,
        SIMULATE,
        IGNORE_JUMPS,
        Option.SAMPLES,
        Option.VARIABLES,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    Arguments arguments = run.arguments();

    boolean timed = Stream.of(FROM, TIME, SIMULATE).anyMatch(arguments::has);
    if (timed) {
      arguments.require(PairOptions.STRENGTH, FROM, TIME);
    }
    double strength = arguments.number(PairOptions.STRENGTH).orElse(1.0);
    double detuning = arguments.number(PairOptions.DETUNING).orElse(0.0);
    double from = arguments.number(FROM).orElse(0.0);
    double time = arguments.number(TIME).orElse(0.0);

    Link link = PairOptions.link(run, analyzer);
    PhaseResponse response = phases.response(Forcing.freeCycle(run));
    InteractionFunction interaction =
        analyzer.interaction(response, link, arguments.has(IGNORE_JUMPS));
    if (!timed) {
      return present(run.view(), interaction, strength, detuning);
    }
    int intervals = Math.max(LEAST_INTERVALS, run.view().samples());
    return present(
        run.view(),
        interaction,
        strength,
        detuning,
        arguments.has(SIMULATE)
            ? interaction.simulate(strength, detuning, from, time, intervals)
            : interaction.predict(strength, detuning, from, time, intervals));
  }

  /** Takes an InteractionFunction, the strength, the detuning, and a Course if there is one. */
  @Override
  public Document present(View view, Object... results) {
    return new Viewed(
        view,
        each ->
            new InteractionDocument(
                (InteractionFunction) results[0],
                (Double) results[1],
                (Double) results[2],
                results.length > 3 ? (Course) results[3] : null,
                each));
  }
}
