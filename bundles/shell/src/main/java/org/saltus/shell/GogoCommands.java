package org.saltus.shell;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.Converter;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Offers each command to Gogo in the scope saltus, with a converter that prints their results. */
@Component(immediate = true, service = Converter.class)
public final class GogoCommands implements Converter {
  private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

  /** Registers the commands. */
  @Activate
  public GogoCommands(BundleContext context, @Reference Services services) {
    Execution execution = new Execution(services);
    for (Command command : Commands.ALL) {
      register(
          context,
          command.name(),
          (session, words) ->
              execution.run(
                  () -> command,
                  words,
                  session.currentDir() == null ? Path.of("") : session.currentDir()));
    }
    register(context, "help", (session, words) -> Commands.help(words).stripTrailing());
  }

  private void register(
      BundleContext context, String name, org.apache.felix.service.command.Function function) {
    registrations.add(
        context.registerService(
            org.apache.felix.service.command.Function.class,
            function,
            FrameworkUtil.asDictionary(
                Map.<String, Object>of(
                    CommandProcessor.COMMAND_SCOPE,
                    "saltus",
                    CommandProcessor.COMMAND_FUNCTION,
                    new String[] {name}))));
  }

  @Deactivate
  void unregister() {
    registrations.forEach(ServiceRegistration::unregister);
  }

  @Override
  public @Nullable Object convert(Class<?> desiredType, Object in) {
    return null;
  }

  @Override
  public @Nullable CharSequence format(Object target, int level, Converter escape) {
    return target instanceof Result ? target.toString() : null;
  }
}
