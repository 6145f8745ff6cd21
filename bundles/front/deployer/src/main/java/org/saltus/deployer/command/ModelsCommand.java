package org.saltus.deployer.command;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Synopsis;
import org.saltus.document.Document;
import org.saltus.model.Declaration;
import org.saltus.model.ModelCatalog;
import org.saltus.presentation.ListDocument;

/** The models that are deployed. */
@Component(property = Command.NAME + "=models")
public final class ModelsCommand implements Command {
  private final ModelCatalog catalog;

  /** The command with the services that it calls. */
  @Activate
  public ModelsCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) ModelCatalog catalog) {
    this.catalog = catalog;
  }

  @Override
  public Synopsis synopsis() {
    return new Synopsis("", "the models that are deployed", "models", List.of());
  }

  @Override
  public Document run(Invocation run) {
    Set<String> names = new HashSet<>();
    List<List<String>> rows = new ArrayList<>();
    for (ModelCatalog.Entry entry : catalog.entries()) {
      Declaration declaration = entry.model().declaration();
      rows.add(
          List.of(
              declaration.name(),
              entry.origin(),
              Integer.toString(entry.ranking()),
              names.add(declaration.name()) ? "used" : "shadowed",
              declaration.description()));
    }
    return new ListDocument(
        "models", List.of("name", "from", "ranking", "state", "description"), rows);
  }
}
