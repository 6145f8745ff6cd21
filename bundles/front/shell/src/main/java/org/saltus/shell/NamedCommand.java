package org.saltus.shell;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.command.Command;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.support.Names;

/** A command with its name and synopsis. */
record NamedCommand(String name, Command service, Synopsis synopsis) {
  private static final List<Option> OF_OUTPUT =
      List.of(
          Option.JSON, Option.CSV, Option.KEYS, Option.OUT, Option.flag("help", "show this help"));

  /** The command that was meant, or a refusal that names the nearest. */
  static NamedCommand find(Services services, String typed) {
    Optional<Command> exact = typed.matches("\\w+") ? services.command(typed) : Optional.empty();
    if (exact.isPresent()) {
      return new NamedCommand(typed, exact.get(), exact.get().synopsis());
    }
    String name = Names.require(typed, services.commandNames(), "command");
    Command service =
        services
            .command(name)
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.UNAVAILABLE,
                        "The command " + name + " could not start. Check its bundle."));
    return new NamedCommand(name, service, service.synopsis());
  }

  List<Option> options() {
    return Stream.concat(
            synopsis.options().stream().filter(option -> !OF_OUTPUT.contains(option)),
            OF_OUTPUT.stream())
        .toList();
  }

  String example() {
    return synopsis.example();
  }

  boolean takesModel() {
    return synopsis.operands().startsWith("MODEL");
  }

  boolean writesItsFiles() {
    return synopsis.options().contains(Option.OUT);
  }
}
