package org.saltus.console;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.felix.gogo.jline.Builtin;
import org.apache.felix.gogo.jline.Posix;
import org.apache.felix.gogo.jline.Procedural;
import org.apache.felix.service.command.CommandProcessor;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Faults;
import org.saltus.support.file.TextFile;

/** The launcher's way into Gogo: a shell on a terminal, commands from a pipe, or a script. */
@Component(property = "saltus.entry=console")
public final class Console implements ToIntFunction<List<String>> {
  private final BundleContext context;
  private final CommandProcessor processor;

  @Reference(target = "(saltus.entry=completion)", cardinality = ReferenceCardinality.OPTIONAL)
  private volatile @Nullable Function<List<String>, List<String>> completion;

  /** A console that adds Gogo's own commands for scripts to the processor. */
  @Activate
  public Console(BundleContext context, @Reference CommandProcessor processor) {
    this.context = context;
    this.processor = processor;
    offer(
        new Procedural(),
        "each",
        "if",
        "not",
        "throw",
        "try",
        "until",
        "while",
        "break",
        "continue");
    offer(
        new Posix(processor),
        "echo",
        "cat",
        "grep",
        "head",
        "tail",
        "sort",
        "wc",
        "sleep",
        "ls",
        "cd",
        "pwd",
        "date");
    offer(new Builtin(), "format", "set", "tac", "type", "history");
  }

  private void offer(Object commands, String... names) {
    context.registerService(
        Object.class,
        commands,
        FrameworkUtil.asDictionary(
            Map.<String, Object>of(
                CommandProcessor.COMMAND_SCOPE, "gogo", CommandProcessor.COMMAND_FUNCTION, names)));
  }

  @Override
  public int applyAsInt(List<String> words) {
    try {
      if (words.isEmpty()
          && Boolean.getBoolean("saltus.terminal.in")
          && Boolean.getBoolean("saltus.terminal.out")) {
        return new Interactive(processor, this::complete).run();
      }
      try (Session session =
          new Session(processor, InputStream.nullInputStream(), this::complete)) {
        return words.isEmpty()
            ? session.runAll(
                new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)), null)
            : script(session, words.subList(1, words.size()));
      }
    } catch (IOException | RuntimeException fault) {
      SaltusException refusal = Faults.refusal(fault);
      System.err.println(Faults.printable(refusal.getMessage()));
      return refusal.reason().exitStatus();
    }
  }

  private List<String> complete(List<String> words) {
    Function<List<String>, List<String>> current = completion;
    return current == null ? List.of() : current.apply(words);
  }

  private static int script(Session session, List<String> words) throws IOException {
    if (words.isEmpty() || words.get(0).equals("--help")) {
      String usage =
          "Usage: saltus run FILE.gosh [ARGS...]\n"
              + "Runs a Gogo script, which finds its arguments in $1, $2, ... and $args, and stops"
              + " at its first failure.\n\n"
              + "Example: saltus run examples/paper.gosh";
      if (words.isEmpty()) {
        throw new SaltusException(Reason.USAGE, usage);
      }
      System.out.println(usage);
      return 0;
    }
    String text = TextFile.open(Path.of(words.get(0)), words.get(0)).text();
    session.arguments(words);
    return session.runAll(new BufferedReader(new StringReader(text)), words.get(0));
  }
}
