package org.saltus.shell;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.saltus.support.Names;

/** All the commands, and the help that lists them. */
final class Commands {
  static final List<Command> ALL =
      Stream.of(
              CycleCommands.ALL,
              PhaseCommands.ALL,
              CouplingCommands.ALL,
              SweepCommands.ALL,
              ModelCommands.ALL)
          .flatMap(List::stream)
          .toList();

  private Commands() {}

  static List<String> names() {
    return ALL.stream().map(Command::name).toList();
  }

  static Command named(String typed) {
    return ALL.get(names().indexOf(Names.require(typed, names(), "command")));
  }

  /** The help on one command or, given none, on them all. */
  static String help(List<?> words) {
    if (!words.isEmpty()) {
      return named(String.valueOf(words.get(0))).help();
    }
    StringBuilder text =
        new StringBuilder(
            """
            Saltus gives the exact phase response of oscillators whose equations switch.

            Usage: saltus [--deploy DIR] COMMAND ...       run one command
                   saltus [--deploy DIR] run FILE ARGS...  run a Gogo script
                   saltus [--deploy DIR]                   open the shell

            """);
    ALL.forEach(
        command ->
            text.append(
                String.format(Locale.ROOT, "  %-12s %s\n", command.name(), command.summary())));
    return text.append("\nTry: saltus iprc glass. Every command has --help, with an example.\n")
        .toString();
  }
}
