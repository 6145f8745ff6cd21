package org.saltus.shell;

import java.util.List;
import java.util.Locale;
import org.saltus.command.Synopsis;
import org.saltus.support.Faults;

/** The help on the commands. */
final class Help {
  private Help() {}

  /** The help on one command or, given none, on them all. */
  static String of(Services services, List<?> words) {
    if (!words.isEmpty()) {
      return of(NamedCommand.find(services, String.valueOf(words.get(0))));
    }
    StringBuilder text =
        new StringBuilder(
            """
            Saltus gives the exact phase response of oscillators whose equations switch.

            Usage: saltus [--deploy DIR] COMMAND ...       run one command
                   saltus [--deploy DIR] run FILE ARGS...  run a Gogo script
                   saltus [--deploy DIR]                   open the shell
                   saltus [--deploy DIR] --pipe             serve a program, in lines of JSON

            """);
    services
        .commandNames()
        .forEach(
            name ->
                text.append(
                    String.format(Locale.ROOT, "  %-12s %s\n", name, summary(services, name))));
    return text.append("\nTry: saltus iprc glass. Every command has --help, with an example.")
        .toString();
  }

  /** One broken command must not take the help on the others with it. */
  private static String summary(Services services, String name) {
    try {
      return NamedCommand.find(services, name).synopsis().summary();
    } catch (RuntimeException | LinkageError fault) {
      return "broken: " + Faults.refusal(fault).getMessage();
    }
  }

  static String of(NamedCommand command) {
    Synopsis synopsis = command.synopsis();
    StringBuilder text =
        new StringBuilder(
            ("Usage: saltus " + command.name() + " " + synopsis.operands()).strip()
                + " [OPTIONS]\n"
                + synopsis.summary().substring(0, 1).toUpperCase(Locale.ROOT)
                + synopsis.summary().substring(1)
                + ".\n");
    text.append(
        command.takesModel()
            ? "MODEL is the name of a deployed model, or the path of a .json, .ode or SBML"
                + " file.\n\n"
            : "\n");
    command
        .options()
        .forEach(
            option ->
                text.append(
                    String.format(Locale.ROOT, "  %-24s %s\n", option.usage(), option.help())));
    return text.append("\nExample: saltus ").append(synopsis.example()).toString();
  }
}
