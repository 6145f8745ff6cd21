package org.saltus.shell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.saltus.command.Command;
import org.saltus.command.Option;
import org.saltus.coupling.Coupling;
import org.saltus.integration.Integrator;
import org.saltus.model.ModelFormat;
import org.saltus.support.service.Lookup;

/** The services of a framework. */
record FrameworkServices(BundleContext context) implements Services {
  private static final String API = "org.saltus.api";
  private static final Set<String> UNLISTED = Set.of("Model", "Presenter");

  @Override
  public <S> Optional<S> find(Class<S> kind) {
    return Lookup.first(context, kind, null);
  }

  @Override
  public List<String> commandNames() {
    return Lookup.references(context, Command.class, null).stream()
        .flatMap(reference -> nameOf(reference).stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** A name is one word, so that it can be typed, and needs no quoting in a filter. */
  static Optional<String> nameOf(ServiceReference<?> command) {
    return command.getProperty(Command.NAME) instanceof String name && name.matches("\\w[\\w-]*")
        ? Optional.of(name)
        : Optional.empty();
  }

  @Override
  public Optional<Command> command(String name) {
    return Lookup.first(context, Command.class, "(" + Command.NAME + "=" + name + ")");
  }

  @Override
  public List<String> namesFor(Option option) {
    return running(kind -> option.typed().equalsIgnoreCase("--" + kind)).stream()
        .map(row -> row.get(1))
        .toList();
  }

  /** For each service of the API but the models: its kind, any name, and its bundle. */
  List<List<String>> running(Predicate<String> wanted) {
    List<List<String>> rows = new ArrayList<>();
    Bundle api =
        Stream.of(context.getBundles())
            .filter(bundle -> API.equals(bundle.getSymbolicName()))
            .findFirst()
            .orElseThrow();
    for (Bundle bundle : context.getBundles()) {
      ServiceReference<?>[] references = bundle.getRegisteredServices();
      for (int k = 0; references != null && k < references.length; k++) {
        for (String type : (String[]) references[k].getProperty(Constants.OBJECTCLASS)) {
          String kind = type.substring(type.lastIndexOf('.') + 1);
          if (api.getEntry(type.replace('.', '/') + ".class") != null
              && !UNLISTED.contains(kind)
              && wanted.test(kind)) {
            rows.add(
                List.of(
                    kind,
                    name(kind, references[k]),
                    bundle.getSymbolicName() + " " + bundle.getVersion()));
          }
        }
      }
    }
    rows.sort(Comparator.comparing(row -> row.get(0)));
    return rows;
  }

  private String name(String kind, ServiceReference<?> reference) {
    if (kind.equals("Command")) {
      return nameOf(reference)
          .orElse("(unusable: its property " + Command.NAME + " must be one word)");
    }
    Object service = context.getService(reference);
    return service instanceof Integrator integrator
        ? integrator.name()
        : service instanceof ModelFormat format
            ? "." + format.extension()
            : service instanceof Coupling coupling ? coupling.name() : "";
  }
}
