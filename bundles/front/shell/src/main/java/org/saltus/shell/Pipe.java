package org.saltus.shell;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.command.Option;
import org.saltus.document.Fields;
import org.saltus.presentation.Refusal;
import org.saltus.support.Faults;

/**
 * Serves a program: a line of JSON in, a line out, in order. One thread reads ahead, so that a
 * request can be cancelled.
 */
final class Pipe {
  private static final int MOST_WAITING = 10_000;
  private static final int LONGEST_LINE = 1 << 20;
  private static final Request END = new Request("", List.of(), "", "", false, "");

  private final Services services;
  private final String version;
  private final PrintStream answers;
  private final Thread worker = Thread.currentThread();
  private final BlockingQueue<Request> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
  private final Set<Request> unanswered = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Request> cancelled = Collections.newSetFromMap(new IdentityHashMap<>());
  private @Nullable Request running;

  Pipe(Services services, String version, PrintStream answers) {
    this.services = services;
    this.version = version;
    this.answers = answers;
  }

  /** Answers until the input ends, and gives the exit status. */
  int serve(InputStream input) {
    Thread reader = new Thread(() -> read(input), "Saltus pipe");
    reader.setDaemon(true);
    reader.start();
    try {
      for (Request request = waiting.take();
          !request.id().isEmpty() && !answers.checkError();
          request = waiting.take()) {
        answer(request);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Reason.CANCELLED.exitStatus();
    }
    return answers.checkError() ? Reason.USAGE.exitStatus() : 0;
  }

  private void read(InputStream input) {
    Reader in = new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8));
    try {
      StringBuilder line = new StringBuilder();
      long count = 0;
      for (int c = 0; c >= 0; ) {
        c = next(in);
        if (c >= 0 && c != '\n') {
          line.append(line.length() <= LONGEST_LINE && c != '\ufeff' ? Character.toString(c) : "");
          continue;
        }
        count++;
        if (!line.toString().isBlank()) {
          take(
              line.length() > LONGEST_LINE
                  ? Request.faulty(
                      "null", count, "the line is longer than 1 MB, which is the limit.")
                  : Request.parse(line.toString(), count));
        }
        line.setLength(0);
      }
      waiting.put(END);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** An input that fails has ended. */
  private static int next(Reader in) {
    try {
      return in.read();
    } catch (IOException e) {
      return -1;
    }
  }

  private void take(Request request) throws InterruptedException {
    synchronized (this) {
      if (request.cancels()) {
        unanswered.stream().filter(each -> each.id().equals(request.id())).forEach(cancelled::add);
        if (cancelled.contains(running)) {
          worker.interrupt();
        }
        return;
      }
      unanswered.add(request);
    }
    waiting.put(request);
  }

  private void answer(Request request) {
    int status = 0;
    String result;
    try {
      synchronized (this) {
        running = request;
        if (cancelled.contains(request)) {
          throw new SaltusException(Reason.CANCELLED, "Cancelled.");
        }
      }
      result = result(request);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError fault) {
      SaltusException refusal = Faults.refusal(fault);
      status = refusal.reason().exitStatus();
      result = new Gson().toJson(new Refusal(refusal).data().asMap());
    }
    synchronized (this) {
      running = null;
      unanswered.remove(request);
      cancelled.remove(request);
      // A cancellation ends with its request.
      Thread.interrupted();
    }
    answers.println(
        "{\"id\":"
            + request.id()
            + ",\"status\":"
            + status
            + ",\"result\":"
            + result.strip()
            + "}");
  }

  private String result(Request request) {
    if (!request.fault().isEmpty()) {
      throw Faults.usage(request.fault());
    }
    String name = request.args().get(0);
    List<String> words = new ArrayList<>(request.args().subList(1, request.args().size()));
    if (Set.of("help", "--help", "-h", "--version").contains(name)) {
      return services
          .renderer()
          .jsonLine(
              new Fields()
                  .with("version", version)
                  .with("help", Help.of(services, words))
                  .with("commands", services.commandNames()));
    }
    if (words.contains("--help") || words.contains("-h")) {
      return services.renderer().jsonLine(described(NamedCommand.find(services, name)));
    }
    if (!words.contains(Option.JSON.typed())) {
      words.add(0, Option.JSON.typed());
    }
    ByteArrayOutputStream rows = new ByteArrayOutputStream();
    Object answer =
        new Execution(
                services,
                new PrintStream(rows, false, StandardCharsets.UTF_8),
                warning -> {},
                result -> requireExpected(request, result))
            .run(name, words, folder(request));
    return answer instanceof Result whole && whole.isStreamed()
        ? rows.toString(StandardCharsets.UTF_8).lines().collect(Collectors.joining(",", "[", "]"))
        : answer.toString();
  }

  /** A program that asks again, for a file of a result that it holds, must not get another's. */
  private static void requireExpected(Request request, Result result) {
    if (request.expect().isEmpty()) {
      return;
    }
    CRC32 sum = new CRC32();
    sum.update(result.toString().getBytes(StandardCharsets.UTF_8));
    if (!request.expect().equals(Long.toString(sum.getValue()))) {
      throw new SaltusException(
          Reason.INPUT,
          "The command now gives another result, so nothing is written. The model, a file or the"
              + " configuration has changed. Compute it again.");
    }
  }

  private static Path folder(Request request) {
    try {
      return Path.of(request.folder());
    } catch (InvalidPathException e) {
      throw Faults.usage("The folder of the request is not a valid path.");
    }
  }

  private static Fields described(NamedCommand command) {
    List<Option> options = command.options();
    return new Fields()
        .with("help", Help.of(command))
        .with("operands", command.synopsis().operands())
        .with(
            "options",
            Fields.list(
                options.size(),
                k ->
                    new Fields()
                        .with("usage", options.get(k).usage())
                        .with("repeatable", options.get(k).isRepeatable())));
  }
}
