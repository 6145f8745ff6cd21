package org.saltus.sweep.command;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.Progress;
import org.saltus.Settings;
import org.saltus.command.Arguments;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Link;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.presentation.PairOptions;
import org.saltus.report.SweepDigest;
import org.saltus.support.Faults;
import org.saltus.support.Names;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.Sweeper;

/** The iPRC over a grid. */
@Component(property = Command.NAME + "=sweep")
public final class SweepCommand implements Command {
  private static final Option OVER =
      Option.repeatable(
              "over",
              "NAME=LO:HI:N",
              "an axis of N values, ends included; add :log for equal ratios; or NAME=V,V,V")
          .offering(model -> model.parameters().keySet().stream().map(name -> name + "="));
  private static final Option THREADS =
      Option.single("threads", "N", "how many threads (one for each core)");
  private static final Option SHARD =
      Option.single("shard", "I/N", "compute only the I-th of N parts, counting from 1");
  private static final Option RESUME =
      Option.flag("resume", "keep the rows that --out has already, and compute the rest");

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policyOption = ReferencePolicyOption.GREEDY)
  private volatile @Nullable CouplingAnalyzer couplings;

  private final Sweeper sweeper;

  /** The command with the services that it calls. */
  @Activate
  public SweepCommand(@Reference(policyOption = ReferencePolicyOption.GREEDY) Sweeper sweeper) {
    this.sweeper = sweeper;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL --over NAME=LOW:HIGH:COUNT",
        "the iPRC, or the locked cycle of a forced model, over a grid of parameters",
        "sweep iris --over a=0.04:0.28:7",
        OVER,
        THREADS,
        SHARD,
        RESUME,
        Option.SAMPLES,
        Option.NORMALIZE,
        PairOptions.COUPLING,
        PairOptions.DRIVE,
        PairOptions.PULSE,
        PairOptions.DELAY,
        PairOptions.STRENGTH,
        PairOptions.DETUNING,
        Option.VARIABLES,
        Option.KEYS,
        Option.OUT);
  }

  @Override
  public Document run(Invocation run) {
    Arguments arguments = run.arguments();
    Sweep sweep = planned(run);
    Optional<Path> file = SweepFiles.rows(run);
    if (arguments.has(RESUME) && file.isEmpty()) {
      throw Faults.usage("--resume needs the --out FILE.jsonl or FILE.csv that it should finish.");
    }
    if (!SweepFiles.pictures(run).isEmpty() && (sweep.ranges().size() > 2 || sweep.shards() > 1)) {
      throw Faults.usage(
          "A picture shows a whole sweep over one axis or two. For shards, give the picture's --out"
              + " to merge.");
    }
    SweepDigest digest = sweeper.digest(run.view());
    Consumer<String> listener = SweepFiles.pictures(run).isEmpty() ? null : digest;
    boolean streams =
        file.isEmpty()
            && (listener == null || arguments.has(Option.JSON) || arguments.has(Option.CSV));

    long rows =
        file.isPresent()
            ? sweeper.append(sweep, file.get(), arguments.has(RESUME), listener)
            : sweeper.stream(
                sweep,
                arguments.has(Option.CSV)
                    ? "csv"
                    : arguments.has(Option.JSON) || !streams ? "jsonl" : "text",
                streams ? run.takeOutput() : OutputStream.nullOutputStream(),
                listener);
    return SweepFiles.finished(run, digest, rows);
  }

  private Sweep planned(Invocation run) {
    Arguments arguments = run.arguments();
    arguments.require(OVER);
    Oscillator oscillator = run.oscillator();
    Set<String> parameters =
        new LinkedHashSet<>(oscillator.source().declaration().parameters().keySet());
    oscillator.model().declaration().totals().forEach(total -> parameters.add(total.parameter()));
    String delay = Sweep.delayAxis(oscillator.source());
    parameters.add(delay);
    List<Sweep.Range> ranges =
        arguments.all(OVER).stream()
            .flatMap(text -> Stream.of(text.split(",(?=[^,]*=)", -1)))
            .map(axis -> range(arguments, axis, parameters))
            .toList();
    Set<String> given = new HashSet<>(arguments.has(PairOptions.DELAY) ? Set.of(delay) : Set.of());
    Stream.concat(
            arguments.assignments(Option.SET).keySet().stream()
                .map(name -> Names.match(name, parameters).orElse(name)),
            ranges.stream().map(Sweep.Range::parameter))
        .filter(name -> !given.add(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw Faults.usage(
                  "The parameter "
                      + name
                      + " is given twice, by --over or "
                      + (name.equals(delay) ? "--delay" : "--set")
                      + ". Give it once.");
            });

    // Rows on the terminal are progress enough.
    Settings settings =
        arguments.has(Option.OUT)
            ? oscillator.settings()
            : oscillator.settings().withProgress(Progress.SILENT);
    Sweep sweep = Sweep.of(oscillator.source(), settings, ranges, run.view());
    sweep = arguments.count(THREADS).map(sweep::withThreads).orElse(sweep);
    String[] shard = arguments.text(SHARD).orElse("1/1").split("/", -1);
    if (shard.length != 2) {
      throw Faults.usage("--shard needs I/N, such as 3/10 for the third of ten.");
    }
    sweep =
        sweep.withShard(
            run.arguments().count(shard[0], "--shard"), run.arguments().count(shard[1], "--shard"));
    boolean coupled =
        Stream.of(
                PairOptions.COUPLING,
                PairOptions.DRIVE,
                PairOptions.PULSE,
                PairOptions.DELAY,
                PairOptions.STRENGTH,
                PairOptions.DETUNING)
            .anyMatch(arguments::has);
    Optional<Sweep.Range> delays =
        ranges.stream().filter(range -> range.parameter().equals(delay)).findFirst();
    if (!coupled && delays.isEmpty()) {
      return sweep;
    }
    Link link = PairOptions.link(run, couplings());
    if (delays
        .filter(
            range ->
                Math.min(range.low(), range.high()) < 0
                    || range.listed().stream().anyMatch(value -> value < 0))
        .isPresent()) {
      throw Faults.usage("The axis " + delay + " must not go below 0.");
    }
    return sweep.withPair(
        link,
        arguments.number(PairOptions.STRENGTH).orElse(1.0),
        arguments.number(PairOptions.DETUNING).orElse(0.0));
  }

  /** The axis NAME=LOW:HIGH:COUNT, or NAME=V,V,V. */
  private static Sweep.Range range(Arguments arguments, String axis, Set<String> parameters) {
    int equals = axis.indexOf('=');
    if (equals <= 0) {
      throw Faults.usage(
          "'" + Names.shortened(axis) + "' is not of the form " + OVER.usage() + ".");
    }
    String parameter = Names.require(axis.substring(0, equals).strip(), parameters, "parameter");
    String text = axis.substring(equals + 1).strip().replaceFirst(",$", "");
    String what = "--over " + parameter;
    String[] parts = text.split(":", -1);
    if (parts.length == 1) {
      return Sweep.Range.of(
          parameter,
          Stream.of(text.split(",", -1)).map(value -> arguments.number(value, what)).toList());
    }
    if (parts.length != 3 && !(parts.length == 4 && parts[3].equalsIgnoreCase("log"))) {
      throw Faults.usage(
          "'"
              + text
              + "' is not LOW:HIGH:COUNT or LOW:HIGH:COUNT:log, as in --over "
              + parameter
              + "=0.1:0.2:11.");
    }
    return new Sweep.Range(
        parameter,
        arguments.number(parts[0], what),
        arguments.number(parts[1], what),
        arguments.count(parts[2], what),
        parts.length == 4);
  }

  private CouplingAnalyzer couplings() {
    return Faults.present(couplings, "coupling analyzer", "coupling");
  }
}
