package org.saltus.console;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Formattable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.felix.gogo.runtime.CommandNotFoundException;
import org.apache.felix.gogo.runtime.EOFError;
import org.apache.felix.gogo.runtime.Parser;
import org.apache.felix.gogo.runtime.SyntaxError;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Converter;
import org.apache.felix.service.command.Job;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Faults;
import org.saltus.support.Names;
import org.saltus.support.file.Decoding;

/** Runs statements in one Gogo session, prints their results, and reports their failures. */
final class Session implements AutoCloseable {
  private static final String LOCATION = ".location";
  private static final Pattern ASSIGNMENT = Pattern.compile("\\s*+[\\w.]++\\s*+=");
  private static final Pattern EXIT = Pattern.compile("\\s*(?:exit|quit)(?:\\s+(\\d{1,3}))?\\s*");

  private final CommandSession session;
  private final UnaryOperator<List<String>> completion;
  private int status;
  private boolean finished;

  /** Where the innermost command failed. Each loop round it overwrites Gogo's own note of that. */
  private final AtomicReference<@Nullable Object> failedAt = new AtomicReference<>();

  Session(CommandProcessor processor, InputStream in, UnaryOperator<List<String>> completion) {
    this.completion = completion;
    session =
        processor.createSession(
            in, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err));
    session.put("SCOPE", "saltus:gogo:*");
    session.currentDir(Path.of("").toAbsolutePath());
    // Expressions are full of * and ?, which must not be taken for patterns of file names.
    session.put("gogo.option.noglob", "true");
    session.setJobListener((job, before, after) -> noteFailure());
  }

  CommandSession gogo() {
    return session;
  }

  /** The status of the last failure, or the one given to exit. */
  int status() {
    return status;
  }

  boolean isFinished() {
    return finished;
  }

  /** Gives a script its own name, as $0, and its arguments. */
  void arguments(List<String> words) {
    IntStream.range(0, words.size()).forEach(k -> session.put(Integer.toString(k), words.get(k)));
    session.put("args", words.subList(1, words.size()));
  }

  /** Runs lines to their end. Those of a script, which has a name, stop at the first failure. */
  int runAll(BufferedReader lines, @Nullable String script) throws IOException {
    StringBuilder statement = new StringBuilder();
    int number = 0;
    int first = 1;
    for (String line = lines.readLine(); line != null; line = finished ? null : lines.readLine()) {
      number++;
      statement.append(Decoding.plain(line)).append('\n');
      if (isComplete(statement.toString())) {
        finished |= !run(statement.toString(), script, first) && script != null;
        statement.setLength(0);
        first = number + 1;
      }
    }
    if (!statement.isEmpty()) {
      run(statement.toString(), script, first);
    }
    return status;
  }

  /** Whether the text leaves no bracket, quote or continuation open. */
  static boolean isComplete(String text) {
    try {
      new Parser(text).program();
      return !text.endsWith("\\\n");
    } catch (EOFError e) {
      return false;
    } catch (SyntaxError e) {
      return true;
    }
  }

  /** Runs one statement, and says whether it succeeded. */
  boolean run(String statement, @Nullable String script, int firstLine) {
    Matcher exit = EXIT.matcher(statement);
    if (exit.matches()) {
      finished = true;
      status = exit.group(1) == null ? status : Integer.parseInt(exit.group(1));
      return true;
    }
    try {
      session.put(LOCATION, null);
      failedAt.set(null);
      Redirections.requireMeant(statement);
      Object result = session.execute(statement);
      if (result != null && !ASSIGNMENT.matcher(statement).lookingAt()) {
        print(result);
      }
      return true;
    } catch (Exception fault) {
      SaltusException refusal = refusal(fault);
      System.err.println(
          (script == null ? "" : script + ":" + (firstLine + lineWithin(fault)) + ": ")
              + Faults.printable(refusal.getMessage()));
      status = refusal.reason().exitStatus();
      return false;
    } finally {
      System.out.flush();
    }
  }

  /** Loops return lists of what their bodies did, which only their Saltus results are worth. */
  private void print(Object result) throws Exception {
    if (result instanceof Formattable saltus) {
      StringBuilder text = new StringBuilder();
      saltus.formatTo(
          new java.util.Formatter(text, Locale.ROOT),
          Boolean.getBoolean("saltus.terminal.out") ? java.util.FormattableFlags.ALTERNATE : 0,
          -1,
          -1);
      System.out.print(text.isEmpty() ? "" : text + "\n");
    } else if (result instanceof List<?> list
        && list.stream()
            .allMatch(
                item ->
                    item == null
                        || item instanceof Formattable
                        || (item instanceof List<?> inner
                            && inner.stream().allMatch(Objects::isNull)))) {
      list.stream().filter(Formattable.class::isInstance).forEach(System.out::println);
    } else {
      System.out.println(
          result instanceof List<?> || result instanceof Map<?, ?>
              ? result
              : session.format(result, Converter.INSPECT));
    }
  }

  private void noteFailure() {
    Object place = session.get(LOCATION);
    failedAt.updateAndGet(earlier -> place == null || earlier == null ? place : earlier);
  }

  /** Gogo notes the line and column of the command that failed, counting lines from 0. */
  private int lineWithin(Exception fault) {
    noteFailure();
    Matcher place = Pattern.compile("(\\d+)\\.\\d+$").matcher(String.valueOf(failedAt.get()));
    return fault instanceof SyntaxError error
        ? Math.max(0, error.line())
        : place.find() ? Integer.parseInt(place.group(1)) : 0;
  }

  private SaltusException refusal(Exception fault) {
    if (fault instanceof SaltusException refusal) {
      return refusal;
    }
    if (fault instanceof InterruptedException
        || fault instanceof java.util.concurrent.CancellationException) {
      return new SaltusException(Reason.CANCELLED, "Cancelled.");
    }
    if (fault instanceof CommandNotFoundException missing) {
      return new SaltusException(
          Reason.USAGE,
          "Unknown command '"
              + missing.getCommand()
              + "'. "
              + Names.suggestion(missing.getCommand(), completion.apply(List.of())));
    }
    return new SaltusException(
        Reason.USAGE,
        (fault instanceof SyntaxError ? "The shell cannot read this: " : "")
            + Objects.requireNonNullElse(fault.getMessage(), fault.toString()));
  }

  /** Interrupts whatever is running. */
  void cancel() {
    session.jobs().forEach(Job::interrupt);
  }

  @Override
  public void close() {
    session.close();
  }
}
