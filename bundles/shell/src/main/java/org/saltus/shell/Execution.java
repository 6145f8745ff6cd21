package org.saltus.shell;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.saltus.Progress;
import org.saltus.SaltusException;
import org.saltus.support.Faults;
import org.saltus.support.file.AtomicFile;

/** Runs a command, and does what all have in common: help, files, warnings and refusals. */
final class Execution {
  private static final List<String> EXTENSIONS =
      List.of("json", "jsonl", "csv", "dat", "html", "png", "svg");

  private final Services services;

  Execution(Services services) {
    this.services = services;
  }

  /** The result, or the help as text. A refusal is thrown, and with --json printed first. */
  Object run(Supplier<Command> command, List<?> words, Path folder) {
    try (ProgressLine progress = new ProgressLine()) {
      return has(words, "--help") || has(words, "-h")
          ? command.get().help().stripTrailing()
          : result(command.get(), words, folder, progress);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError fault) {
      SaltusException refusal = Faults.refusal(fault);
      if (has(words, Option.JSON.flag())) {
        System.out.println(new Result(new Answer(services.reporter().refusal(refusal)), "json"));
      }
      throw refusal;
    }
  }

  private static boolean has(List<?> words, String flag) {
    return words.stream()
        .anyMatch(word -> word instanceof CharSequence && word.toString().equals(flag));
  }

  private Result result(Command command, List<?> words, Path folder, Progress progress) {
    Arguments arguments = new Arguments(command, words, services.defaults());
    if (arguments.has(Option.JSON) && arguments.has(Option.CSV)) {
      throw Arguments.usage("Give --json or --csv, not both. --out can write the other to a file.");
    }
    if (command.usage().isEmpty() && !arguments.operands().isEmpty()) {
      throw Arguments.usage(
          command.name()
              + " takes no argument, but was given '"
              + arguments.operands().get(0)
              + "'.");
    }
    Invocation run =
        new Invocation(command, arguments, services, folder, progress, line(command, words));
    arguments.all(Option.OUT).forEach(file -> checkWritable(run, file));
    Answer answer = command.action().apply(run);
    String format =
        arguments.has(Option.JSON) ? "json" : arguments.has(Option.CSV) ? "csv" : "text";
    // Whatever can still fail does so here, where it is reported like any other refusal.
    if (format.equals("json")) {
      answer.report().data();
    }
    for (String file :
        answer.done() != Answer.Done.NOTHING ? List.<String>of() : arguments.all(Option.OUT)) {
      AtomicFile.write(run.path(file), out -> answer.report().write(extension(file), out));
    }
    progress.report("", 1);
    answer.report().warnings().forEach(Execution::warn);
    return new Result(answer, format);
  }

  /** A file that cannot be written is refused before the work, not after it. */
  private static void checkWritable(Invocation run, String file) {
    Path path = run.path(file).toAbsolutePath();
    if (!run.command().name().equals("convert") && !EXTENSIONS.contains(extension(file))) {
      throw Arguments.usage(
          "Cannot tell what to write to '"
              + file
              + "'. End its name in ."
              + String.join(", .", EXTENSIONS)
              + ".");
    }
    if (!Files.isDirectory(path.resolveSibling(".")) || Files.isDirectory(path)) {
      throw Arguments.usage(
          "Cannot write "
              + file
              + ": "
              + (Files.isDirectory(path) ? "it is a folder." : "its folder does not exist.")
              + " Choose another --out.");
    }
    boolean isModel =
        run.arguments().operands().stream()
            .anyMatch(
                operand ->
                    operand instanceof CharSequence
                        && Files.exists(path)
                        && run.path(operand.toString())
                            .toAbsolutePath()
                            .normalize()
                            .equals(path.normalize()));
    if (isModel) {
      throw Arguments.usage("--out " + file + " would overwrite the input. Choose another name.");
    }
  }

  static String extension(String file) {
    return file.substring(file.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  /** The command as it would be typed in a POSIX shell. */
  private static String line(Command command, List<?> words) {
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

  static void warn(String warning) {
    System.err.println("Warning: " + Faults.printable(warning));
  }
}
