package org.saltus.deployer.command;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.document.Document;
import org.saltus.model.Model;
import org.saltus.model.ModelCatalog;
import org.saltus.presentation.ListDocument;
import org.saltus.support.file.AtomicFile;

/** A model as another file. */
@Component(property = Command.NAME + "=convert")
public final class ConvertCommand implements Command {
  private final ModelCatalog catalog;

  /** The command with the services that it calls. */
  @Activate
  public ConvertCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) ModelCatalog catalog) {
    this.catalog = catalog;
  }

  @Override
  public Synopsis synopsis() {
    return new Synopsis(
        "MODEL --out FILE",
        "a model as a .json or .ode file",
        "convert glass --out glass.ode",
        List.of(Option.OUT));
  }

  @Override
  public Document run(Invocation run) {
    run.arguments().require(Option.OUT);
    Model model = run.model();
    List<List<String>> rows = new ArrayList<>();
    List<String> warnings = new ArrayList<>(model.declaration().warnings());
    for (String file : run.arguments().all(Option.OUT)) {
      String text = catalog.format(file).write(model, warnings::add);
      AtomicFile.write(run.path(file), out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
      rows.add(List.of(model.declaration().name(), file));
    }
    return new ListDocument("converted", List.of("model", "file"), rows, warnings);
  }
}
