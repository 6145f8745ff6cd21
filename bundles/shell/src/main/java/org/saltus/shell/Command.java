package org.saltus.shell;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A command.
 *
 * @param name its name
 * @param usage what follows the name, less the optional options
 * @param summary what it answers
 * @param example a whole command line, without the program's name
 * @param own its options, beside those for output
 * @param action what it does
 */
record Command(
    String name,
    String usage,
    String summary,
    String example,
    List<Option> own,
    Function<Invocation, Answer> action) {
  List<Option> options() {
    return Stream.concat(own.stream(), Option.OF_OUTPUT.stream()).toList();
  }

  /** The options of a command on a cycle: these first, then those that choose the cycle. */
  static List<Option> onCycle(Option... first) {
    return Stream.concat(Stream.of(first), Option.OF_CYCLE.stream()).toList();
  }

  boolean takesModel() {
    return usage.startsWith("MODEL");
  }

  String help() {
    StringBuilder text =
        new StringBuilder(
            ("Usage: saltus " + name + " " + usage).strip()
                + " [OPTIONS]\n"
                + Character.toUpperCase(summary.charAt(0))
                + summary.substring(1)
                + ".\n");
    text.append(
        takesModel()
            ? "MODEL is the name of a deployed model, or the path of a .json or .ode file.\n\n"
            : "\n");
    options()
        .forEach(
            option ->
                text.append(
                    String.format(Locale.ROOT, "  %-24s %s\n", option.usage(), option.help())));
    return text.append("\nExample: saltus ").append(example).append('\n').toString();
  }
}
