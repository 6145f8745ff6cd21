package org.saltus.shell;

import java.nio.file.Path;
import java.util.Map;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.Converter;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.util.tracker.ServiceTracker;
import org.saltus.command.Command;

/**
 * Offers each command to Gogo in the scope saltus while it is there, with a converter that prints
 * the results.
 */
@Component(immediate = true, service = Converter.class)
public final class GogoCommands implements Converter {
  private final BundleContext context;
  private final Services services;
  private final ServiceRegistration<?> help;
  private final ServiceTracker<Command, ServiceRegistration<?>> commands;

  /** Registers the commands, now and as they come, once Gogo is running. */
  @Activate
  public GogoCommands(BundleContext context, @Reference CommandProcessor gogo) {
    this.context = context;
    services = new FrameworkServices(context);
    help = register("help", (session, words) -> Help.of(services, words));
    commands =
        new ServiceTracker<>(context, Command.class, null) {
          @Override
          public @Nullable ServiceRegistration<?> addingService(
              ServiceReference<Command> reference) {
            return FrameworkServices.nameOf(reference).map(GogoCommands.this::offer).orElse(null);
          }

          @Override
          public void removedService(
              ServiceReference<Command> reference, ServiceRegistration<?> offered) {
            offered.unregister();
          }
        };
    commands.open();
  }

  private ServiceRegistration<?> offer(String name) {
    return register(
        name,
        (session, words) ->
            new Execution(services)
                .run(
                    name,
                    words,
                    session.currentDir() == null ? Path.of("") : session.currentDir()));
  }

  private ServiceRegistration<?> register(
      String name, org.apache.felix.service.command.Function function) {
    return context.registerService(
        org.apache.felix.service.command.Function.class,
        function,
        FrameworkUtil.asDictionary(
            Map.<String, Object>of(
                CommandProcessor.COMMAND_SCOPE,
                "saltus",
                CommandProcessor.COMMAND_FUNCTION,
                new String[] {name})));
  }

  @Deactivate
  void unregister() {
    commands.close();
    help.unregister();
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
