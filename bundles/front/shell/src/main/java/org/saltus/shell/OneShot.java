package org.saltus.shell;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToIntFunction;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Faults;

/** Runs one command from the launcher's arguments, exactly as typed, and gives its exit status. */
@Component(property = "saltus.entry=command")
public final class OneShot implements ToIntFunction<List<String>> {
  private final FrameworkServices services;

  /** Runs commands with the services of this framework. */
  @Activate
  public OneShot(BundleContext context) {
    services = new FrameworkServices(context);
  }

  @Override
  public int applyAsInt(List<String> words) {
    List<String> rest = words.subList(1, words.size());
    if (words.get(0).equals("--pipe")) {
      if (!rest.isEmpty()) {
        System.err.println(
            "--pipe takes its commands from standard input, so nothing may follow it.");
        return Reason.USAGE.exitStatus();
      }
      PrintStream answers = System.out;
      // Whatever a deployed bundle prints must not come between the answers.
      System.setOut(System.err);
      return new Pipe(services, "Saltus " + services.context().getBundle().getVersion(), answers)
          .serve(System.in);
    }
    try {
      Object result =
          switch (words.get(0)) {
            case "help", "--help", "-h" -> Help.of(services, rest);
            case "--version" -> "Saltus " + services.context().getBundle().getVersion();
            default -> new Execution(services).run(words.get(0), rest, Path.of(""));
          };
      if (result instanceof Result answer) {
        answer.writeTo(System.out, Boolean.getBoolean("saltus.terminal.out"));
      } else {
        System.out.println(result);
      }
      if (System.out.checkError()) {
        throw new SaltusException(
            Reason.USAGE,
            "Standard output could not be written. Is the disk full, or the pipe closed?");
      }
      return 0;
    } catch (IOException | RuntimeException | OutOfMemoryError fault) {
      SaltusException refusal = Faults.refusal(fault);
      System.err.println(Faults.printable(refusal.getMessage()));
      return refusal.reason().exitStatus();
    }
  }
}
