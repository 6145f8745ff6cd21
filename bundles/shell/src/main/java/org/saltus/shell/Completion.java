package org.saltus.shell;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.SaltusException;
import org.saltus.coupling.Coupling;
import org.saltus.integration.Integrator;
import org.saltus.model.Declaration;

/** Given the words of a command line so far, the last unfinished, offers what that one could be. */
@Component(property = "saltus.entry=completion")
public final class Completion implements Function<List<String>, List<String>> {
  private final Services services;

  /** Completes from these services. */
  @Activate
  public Completion(@Reference Services services) {
    this.services = services;
  }

  @Override
  public List<String> apply(List<String> words) {
    try {
      if (words.size() <= 1 || words.get(0).equals("help")) {
        return Commands.names();
      }
      Command command = Commands.named(words.get(0).replaceFirst("^saltus:", ""));
      String last = words.get(words.size() - 1);
      Optional<Option> awaiting =
          command.options().stream()
              .filter(
                  option ->
                      option.takesValue() && option.flag().equals(words.get(words.size() - 2)))
              .findFirst();
      if (awaiting.isPresent()) {
        String earlier = last.substring(0, last.lastIndexOf(',') + 1);
        return values(awaiting.get(), words.get(1)).map(value -> earlier + value).toList();
      }
      boolean wantsModel = words.size() == 2 && command.takesModel() && !last.startsWith("-");
      return wantsModel
          ? services.catalog().entries().stream()
              .map(entry -> entry.model().declaration().name())
              .distinct()
              .toList()
          : command.options().stream().map(Option::flag).toList();
    } catch (SaltusException e) {
      // A line that is not yet right has nothing to offer.
      return List.of();
    }
  }

  private Stream<String> values(Option option, String model) {
    Supplier<Declaration> declaration =
        () -> services.catalog().find(model, Path.of("")).declaration();
    String usage = option.usage();
    return switch (option) {
      case NORMALIZE -> Stream.of("cycle", "time", "radian");
      case COUPLING ->
          Stream.concat(
              declaration.get().couplings().keySet().stream(),
              ModelCommands.named(services, Coupling.class));
      case INTEGRATOR -> ModelCommands.named(services, Integrator.class);
      case VARIABLES -> declaration.get().variables().stream();
      case SET -> declaration.get().parameters().keySet().stream().map(name -> name + "=");
      case DRIVE, FORCE ->
          Stream.concat(
                  declaration.get().variables().stream(),
                  declaration.get().parameters().keySet().stream())
              .map(name -> name + ":");
      default ->
          usage.contains("NAME=")
              ? declaration.get().variables().stream().map(name -> name + "=")
              : Stream.empty();
    };
  }
}
