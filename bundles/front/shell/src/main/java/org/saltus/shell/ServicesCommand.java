package org.saltus.shell;

import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Synopsis;
import org.saltus.document.Document;
import org.saltus.presentation.ListDocument;

/** The services that are running. */
@Component(property = Command.NAME + "=services")
public final class ServicesCommand implements Command {
  private final FrameworkServices services;

  /** The command for this framework. */
  @Activate
  public ServicesCommand(BundleContext context) {
    services = new FrameworkServices(context);
  }

  @Override
  public Synopsis synopsis() {
    return new Synopsis(
        "", "the integrators, formats and analyzers that are running", "services", List.of());
  }

  @Override
  public Document run(Invocation run) {
    return new ListDocument(
        "services", List.of("service", "name", "from"), services.running(kind -> true));
  }
}
