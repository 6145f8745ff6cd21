package org.saltus.shell;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.saltus.Progress;
import org.saltus.Settings;
import org.saltus.cycle.Oscillator;
import org.saltus.report.Report;
import org.saltus.report.SweepDigest;
import org.saltus.support.Names;
import org.saltus.support.file.AtomicFile;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.Sweeper;

/** The commands over many points of a parameter space. */
final class SweepCommands {
  private static final Set<String> OF_ROWS = Set.of("json", "jsonl", "csv");
  private static final Set<String> OF_PICTURES = Set.of("png", "svg", "html");

  static final List<Command> ALL =
      List.of(
          new Command(
              "sweep",
              "MODEL --over NAME=LOW:HIGH:COUNT",
              "the iPRC over a grid of parameters",
              "sweep iris --over a=0.04:0.28:7",
              Command.onCycle(
                  Option.OVER,
                  Option.THREADS,
                  Option.SHARD,
                  Option.RESUME,
                  Option.SAMPLES,
                  Option.NORMALIZE,
                  Option.COUPLING,
                  Option.DRIVE,
                  Option.STRENGTH,
                  Option.DETUNING,
                  Option.VARIABLES),
              SweepCommands::sweep),
          new Command(
              "merge",
              "FILE... --out FILE",
              "the shards of a sweep as one file",
              "merge part1.jsonl part2.jsonl --out all.jsonl",
              List.of(Option.VARIABLES),
              SweepCommands::merge));

  private SweepCommands() {}

  private static Answer sweep(Invocation run) {
    Arguments arguments = run.arguments();
    Sweep sweep = planned(run);
    Optional<Path> file = rowFile(run);
    if (arguments.has(Option.RESUME) && file.isEmpty()) {
      throw Arguments.usage(
          "--resume needs the --out FILE.jsonl or FILE.csv that it should finish.");
    }
    if (!pictures(run).isEmpty() && (sweep.ranges().size() > 2 || sweep.shards() > 1)) {
      throw Arguments.usage(
          "A picture shows a whole sweep over one axis or two. For shards, give the picture's --out"
              + " to merge.");
    }
    SweepDigest digest = run.services().reporter().sweepDigest(run.view());
    Consumer<String> listener = pictures(run).isEmpty() ? null : digest;
    boolean streams =
        file.isEmpty()
            && (listener == null || arguments.has(Option.JSON) || arguments.has(Option.CSV));
    Sweeper sweeper = run.services().sweeper();

    long rows =
        file.isPresent()
            ? sweeper.append(sweep, file.get(), arguments.has(Option.RESUME), listener)
            : sweeper.stream(
                sweep,
                arguments.has(Option.CSV)
                    ? "csv"
                    : arguments.has(Option.JSON) || !streams ? "jsonl" : "text",
                streams ? System.out : OutputStream.nullOutputStream(),
                listener);
    return finished(run, digest.report(rows), streams || arguments.has(Option.CSV));
  }

  private static Sweep planned(Invocation run) {
    Arguments arguments = run.arguments();
    arguments.require(Option.OVER);
    Oscillator oscillator = run.oscillator();
    Set<String> parameters =
        new LinkedHashSet<>(oscillator.source().declaration().parameters().keySet());
    oscillator.model().declaration().totals().forEach(total -> parameters.add(total.parameter()));
    List<Sweep.Range> ranges =
        arguments.assignments(Option.OVER).entrySet().stream()
            .map(
                axis ->
                    range(Names.require(axis.getKey(), parameters, "parameter"), axis.getValue()))
            .toList();
    Set<String> given = new HashSet<>();
    Stream.concat(
            arguments.assignments(Option.SET).keySet().stream()
                .map(name -> Names.match(name, parameters).orElse(name)),
            ranges.stream().map(Sweep.Range::parameter))
        .filter(name -> !given.add(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw Arguments.usage(
                  "The parameter " + name + " is given twice, by --over or --set. Give it once.");
            });

    // Rows on the terminal are progress enough.
    Settings settings =
        arguments.has(Option.OUT)
            ? oscillator.settings()
            : oscillator.settings().withProgress(Progress.SILENT);
    Sweep sweep = Sweep.of(oscillator.source(), settings, ranges, run.view());
    sweep = arguments.count(Option.THREADS).map(sweep::withThreads).orElse(sweep);
    String[] shard = arguments.text(Option.SHARD).orElse("1/1").split("/", -1);
    if (shard.length != 2) {
      throw Arguments.usage("--shard needs I/N, such as 3/10 for the third of ten.");
    }
    sweep =
        sweep.withShard(Arguments.count(shard[0], "--shard"), Arguments.count(shard[1], "--shard"));
    boolean coupled =
        Stream.of(Option.COUPLING, Option.DRIVE, Option.STRENGTH, Option.DETUNING)
            .anyMatch(arguments::has);
    return coupled
        ? sweep.withPair(
            new Sweep.Pair(
                CouplingCommands.coupling(run, oscillator),
                arguments.number(Option.STRENGTH).orElse(1.0),
                arguments.number(Option.DETUNING).orElse(0.0)))
        : sweep;
  }

  private static Sweep.Range range(String parameter, String text) {
    String[] parts = text.split(":", -1);
    if (parts.length != 3 && !(parts.length == 4 && parts[3].equalsIgnoreCase("log"))) {
      throw Arguments.usage(
          "'"
              + text
              + "' is not LOW:HIGH:COUNT or LOW:HIGH:COUNT:log, as in --over "
              + parameter
              + "=0.1:0.2:11.");
    }
    String what = "--over " + parameter;
    return new Sweep.Range(
        parameter,
        Arguments.number(parts[0], what),
        Arguments.number(parts[1], what),
        Arguments.count(parts[2], what),
        parts.length == 4);
  }

  private static Answer merge(Invocation run) {
    run.arguments().require(Option.OUT);
    if (run.arguments().operands().isEmpty()) {
      throw Arguments.usage(
          "merge needs the files of the shards, as in: " + run.command().example());
    }
    SweepDigest digest = run.services().reporter().sweepDigest(run.view());
    long rows =
        run.services()
            .sweeper()
            .merge(
                run.arguments().operands().stream().map(file -> run.path(file.toString())).toList(),
                rowFile(run).orElse(null),
                pictures(run).isEmpty() ? null : digest);
    return finished(run, digest.report(rows), run.arguments().has(Option.CSV));
  }

  private static List<String> pictures(Invocation run) {
    return run.arguments().all(Option.OUT).stream()
        .filter(file -> OF_PICTURES.contains(Execution.extension(file)))
        .toList();
  }

  private static Optional<Path> rowFile(Invocation run) {
    List<String> files =
        run.arguments().all(Option.OUT).stream()
            .filter(file -> !OF_PICTURES.contains(Execution.extension(file)))
            .toList();
    if (files.size() > 1 || !files.stream().map(Execution::extension).allMatch(OF_ROWS::contains)) {
      throw Arguments.usage(
          "A sweep's rows go to one .jsonl or .csv file. Pictures may go to .png, .svg and .html"
              + " files beside it.");
    }
    return files.stream().findFirst().map(run::path);
  }

  private static Answer finished(Invocation run, Report report, boolean printed) {
    pictures(run)
        .forEach(
            file ->
                AtomicFile.write(
                    run.path(file), out -> report.write(Execution.extension(file), out)));
    return new Answer(report, null, printed ? Answer.Done.FILES_AND_PRINTING : Answer.Done.FILES);
  }
}
