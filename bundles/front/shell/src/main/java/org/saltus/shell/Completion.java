package org.saltus.shell;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.saltus.command.Option;

/** Given the words of a command line so far, the last unfinished, offers what that one could be. */
@Component(property = "saltus.entry=completion")
public final class Completion implements Function<List<String>, List<String>> {
  private final Services services;

  /** Completes from the services of this framework. */
  @Activate
  public Completion(BundleContext context) {
    this(new FrameworkServices(context));
  }

  Completion(Services services) {
    this.services = services;
  }

  @Override
  public List<String> apply(List<String> words) {
    try {
      if (words.size() <= 1 || words.get(0).equals("help")) {
        return services.commandNames();
      }
      NamedCommand command = NamedCommand.find(services, words.get(0).replaceFirst("^saltus:", ""));
      String last = words.get(words.size() - 1);
      Optional<Option> awaiting =
          command.options().stream()
              .filter(
                  option ->
                      option.takesValue() && option.typed().equals(words.get(words.size() - 2)))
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
          : command.options().stream().map(Option::typed).toList();
    } catch (RuntimeException e) {
      // A line that is not yet right has nothing to offer.
      return List.of();
    }
  }

  private Stream<String> values(Option option, String model) {
    return Stream.concat(
        option.choices(services.catalog().find(model, Path.of("")).declaration()).stream(),
        services.namesFor(option).stream());
  }
}
