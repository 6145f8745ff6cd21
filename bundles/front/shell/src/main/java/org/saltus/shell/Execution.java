package org.saltus.shell;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.service.cm.ConfigurationAdmin;
import org.saltus.Progress;
import org.saltus.SaltusException;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Page;
import org.saltus.document.Renderer;
import org.saltus.presentation.Keyed;
import org.saltus.presentation.Refusal;
import org.saltus.report.Report;
import org.saltus.support.Faults;
import org.saltus.support.file.AtomicFile;
import org.saltus.support.file.FileGuard;

/** Runs a command, and does what all have in common: help, files, warnings and refusals. */
final class Execution {
  private static final List<String> EXTENSIONS =
      List.of("json", "jsonl", "csv", "dat", "html", "png", "svg");

  private final Services services;

  private final PrintStream out;
  private final Consumer<String> warnings;
  private final Consumer<Result> approval;

  Execution(Services services) {
    this(services, System.out, Execution::warn, result -> {});
  }

  /**
   * One whose rows and refusals go to {@code out}, and whose warnings go there. No file of --out is
   * written if {@code approval} refuses the result.
   */
  Execution(
      Services services, PrintStream out, Consumer<String> warnings, Consumer<Result> approval) {
    this.approval = approval;
    this.services = services;
    this.out = out;
    this.warnings = warnings;
  }

  /** The result, or the help as text. A refusal is thrown, and with --json printed first. */
  Object run(String name, List<?> words, Path folder) {
    try (ProgressLine progress = new ProgressLine()) {
      NamedCommand command = NamedCommand.find(services, name);
      return has(words, "--help") || has(words, "-h")
          ? Help.of(command)
          : FileGuard.during(() -> result(command, words, folder, progress));
    } catch (RuntimeException
        | OutOfMemoryError
        | StackOverflowError
        | LinkageError
        | AssertionError fault) {
      SaltusException refusal = Faults.refusal(fault);
      if (has(words, Option.JSON.typed())) {
        out.println(
            new Result(
                services.renderer().report(new Refusal(refusal), ""),
                null,
                "json",
                keys -> Optional.empty()));
      }
      throw refusal;
    }
  }

  private static boolean has(List<?> words, String flag) {
    return words.stream()
        .anyMatch(word -> word instanceof CharSequence && word.toString().equals(flag));
  }

  private Result result(NamedCommand command, List<?> words, Path folder, Progress progress) {
    ParsedArguments arguments =
        new ParsedArguments(
            command, words, Defaults.read(services.find(ConfigurationAdmin.class).orElse(null)));
    if (arguments.has(Option.JSON) && arguments.has(Option.CSV)) {
      throw Faults.usage("Give --json or --csv, not both. --out can write the other to a file.");
    }
    if (command.synopsis().operands().isEmpty() && !arguments.operands().isEmpty()) {
      throw Faults.usage(
          command.name()
              + " takes no argument, but was given '"
              + arguments.operands().get(0)
              + "'.");
    }
    String line = line(command, words);
    CommandRun run = new CommandRun(command, arguments, services, folder, progress, line, out);
    arguments.all(Option.OUT).forEach(file -> checkWritable(command, run, file));
    // A deployed command may open the files among its operands by its own means.
    if (arguments.has(Option.OUT)) {
      arguments.passed().stream()
          .filter(CharSequence.class::isInstance)
          .forEach(operand -> FileGuard.input(run.path(operand.toString())));
    }
    Renderer renderer = services.renderer();
    Document document = command.service().run(run);
    LimitCycle cycle = run.cycleUsed().orElse(null);
    document = cycle == null ? document : new CycleFacts(document, cycle);
    boolean keyed =
        arguments.has(Option.KEYS) && !command.synopsis().options().contains(Option.KEYS);
    Report report =
        renderer.report(keyed ? new Keyed(document, arguments.items(Option.KEYS)) : document, line);
    String format =
        arguments.has(Option.JSON) ? "json" : arguments.has(Option.CSV) ? "csv" : "text";
    // Whatever can still fail does so here, where it is reported like any other refusal.
    if (format.equals("json") || keyed) {
      report.data();
    }
    if (!command.writesItsFiles()) {
      approval.accept(new Result(report, cycle, "json", keys -> Optional.empty()));
    }
    for (String file : command.writesItsFiles() ? List.<String>of() : arguments.all(Option.OUT)) {
      AtomicFile.write(run.path(file), out -> report.write(AtomicFile.extension(file), out));
    }
    progress.report("", 1);
    report.warnings().forEach(warnings);
    Map<String, LimitCycle> cycles = document.cycles();
    Result whole = new Result(report, cycle, null, keys -> Optional.empty());
    return new Result(
        report,
        cycle,
        run.prints() ? format : null,
        keys ->
            Optional.ofNullable(cycles.get(keys))
                .map(
                    part ->
                        new Result(
                            renderer.report(new Part(whole.walk(keys.split("\\.", -1))), line),
                            part,
                            "json",
                            none -> Optional.empty())));
  }

  /** An object inside a result. */
  private record Part(@Nullable Object value) implements Document {
    @Override
    public Fields data() {
      Fields fields = new Fields();
      if (value instanceof Map<?, ?> map) {
        map.forEach((key, item) -> fields.with(String.valueOf(key), item));
      }
      return fields;
    }

    @Override
    public void text(Page page) {
      page.line(String.valueOf(value));
    }
  }

  /** A file that cannot be written is refused before the work, not after it. */
  private static void checkWritable(NamedCommand command, Invocation run, String file) {
    Path path = run.path(file).toAbsolutePath();
    if (!command.writesItsFiles() && !EXTENSIONS.contains(AtomicFile.extension(file))) {
      throw Faults.usage(
          "Cannot tell what to write to '"
              + file
              + "'. End its name in ."
              + String.join(", .", EXTENSIONS)
              + ".");
    }
    if (!Files.isDirectory(path.resolveSibling(".")) || Files.isDirectory(path)) {
      throw Faults.usage(
          "Cannot write "
              + file
              + ": "
              + (Files.isDirectory(path) ? "it is a folder." : "its folder does not exist.")
              + " Choose another --out.");
    }
    FileGuard.output(run.path(file));
  }

  /** The command as it would be typed in a POSIX shell. */
  private static String line(NamedCommand command, List<?> words) {
    return words.stream()
        .map(
            word ->
                word instanceof Result result
                    ? result.limitCycle().oscillator().model().declaration().name()
                    : String.valueOf(word))
        .map(word -> word.matches("[\\w.,:=/+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "saltus " + command.name() + " ", ""))
        .strip();
  }

  private static void warn(String warning) {
    System.err.println("Warning: " + Faults.printable(warning));
  }
}
