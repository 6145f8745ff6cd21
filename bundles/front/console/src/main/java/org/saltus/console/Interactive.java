package org.saltus.console;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.felix.service.command.CommandProcessor;
import org.jline.builtins.Completers;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The shell on a terminal, with history and completion. Ctrl-C cancels a command, not the shell.
 */
final class Interactive {
  private final CommandProcessor processor;
  private final UnaryOperator<List<String>> completion;

  Interactive(CommandProcessor processor, UnaryOperator<List<String>> completion) {
    this.processor = processor;
    this.completion = completion;
  }

  int run() throws IOException {
    try (Terminal terminal =
            TerminalBuilder.builder()
                .system(true)
                .dumb(true)
                .encoding(StandardCharsets.UTF_8)
                .build();
        Session session = new Session(processor, InputStream.nullInputStream(), completion)) {
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .completer(this::complete)
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .variable(LineReader.HISTORY_FILE, historyFile())
              .build();
      session.gogo().put(".terminal", terminal);
      session.gogo().put(".reader", reader);
      terminal.handle(
          Terminal.Signal.INT,
          signal -> {
            System.err.println();
            session.cancel();
          });
      System.out.println(
          "Saltus. Try 'iprc glass' or 'help'. Tab completes, Ctrl-C cancels, and Ctrl-D leaves.");
      System.out.flush();
      while (!session.isFinished()) {
        try {
          String statement = reader.readLine("saltus> ") + "\n";
          while (!Session.isComplete(statement)) {
            statement += reader.readLine("      > ") + "\n";
          }
          session.run(statement, null, 1);
        } catch (UserInterruptException e) {
          // Ctrl-C at the prompt drops the line.
        } catch (EndOfFileException e) {
          return 0;
        }
      }
      return 0;
    }
  }

  /** The history is kept only where it can be written. */
  private static @Nullable Path historyFile() {
    Path folder =
        Path.of(
            Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")),
            ".saltus");
    return (folder.toFile().mkdirs() || Files.isDirectory(folder)) && Files.isWritable(folder)
        ? folder.resolve("history")
        : null;
  }

  private void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    List<String> words = new ArrayList<>(line.words().subList(0, line.wordIndex() + 1));
    // In "r = (iprc glass", the command begins after the bracket.
    for (int k = words.size() - 2; k >= 0; k--) {
      if (words.get(k).startsWith("(") || words.get(k).equals("=") || words.get(k).equals("{")) {
        words = new ArrayList<>(words.subList(words.get(k).length() > 1 ? k : k + 1, words.size()));
        words.set(0, words.get(0).replaceFirst("^\\(", ""));
        break;
      }
    }
    completion
        .apply(words)
        .forEach(
            word ->
                candidates.add(
                    new Candidate(
                        word,
                        word,
                        null,
                        null,
                        null,
                        null,
                        !word.endsWith("=") && !word.endsWith(":"))));
    if ((words.size() == 2 && !line.word().isEmpty())
        || (words.size() > 2 && words.get(words.size() - 2).equals("--out"))) {
      new Completers.FileNameCompleter().complete(reader, line, candidates);
    }
  }
}
