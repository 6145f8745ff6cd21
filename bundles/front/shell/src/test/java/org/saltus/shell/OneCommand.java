package org.saltus.shell;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.document.Document;
import org.saltus.model.Model;
import org.saltus.model.ModelCatalog;
import org.saltus.model.ModelFormat;
import org.saltus.testing.Workbench;

/** Services that hold one command, probe, and one model. */
final class OneCommand implements Services, Command, ModelCatalog {
  static final Option LEVEL = Option.single("level", "N", "a level");
  static final Option LOUD = Option.flag("loud", "a flag");

  @Override
  public <S> Optional<S> find(Class<S> kind) {
    return Optional.of(this).filter(kind::isInstance).map(kind::cast);
  }

  @Override
  public List<String> commandNames() {
    return List.of("probe");
  }

  @Override
  public Optional<Command> command(String name) {
    return commandNames().contains(name) ? Optional.of(this) : Optional.empty();
  }

  @Override
  public List<String> namesFor(Option option) {
    return option.equals(Option.INTEGRATOR) ? List.of("euler") : List.of();
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle("MODEL", "a probe", "probe glass", LEVEL, LOUD);
  }

  @Override
  public Document run(Invocation run) {
    throw new IllegalStateException("broken");
  }

  @Override
  public List<Entry> entries() {
    return List.of();
  }

  @Override
  public Model find(String name, Path folder) {
    return Workbench.model(name);
  }

  @Override
  public ModelFormat format(String fileName) {
    return Workbench.format(fileName);
  }
}
