package org.saltus.shell;

import java.util.List;
import java.util.Optional;
import org.saltus.command.Command;
import org.saltus.command.Option;
import org.saltus.cycle.Simulator;
import org.saltus.document.Renderer;
import org.saltus.model.ModelCatalog;
import org.saltus.support.Faults;

/**
 * The services that the shell calls. Each may come and go; a command keeps the one that it began
 * with.
 */
interface Services {
  /** The preferred service of a kind, if one is running. */
  <S> Optional<S> find(Class<S> kind);

  /** The names of the commands, in order. */
  List<String> commandNames();

  /** The preferred command of this name, if one is running. */
  Optional<Command> command(String name);

  /** What the services that an option names are called: the integrators, for --integrator. */
  List<String> namesFor(Option option);

  default <S> S get(Class<S> kind, String what, String bundle) {
    return Faults.present(find(kind).orElse(null), what, bundle);
  }

  default ModelCatalog catalog() {
    return get(ModelCatalog.class, "model catalog", "deployer");
  }

  default Simulator simulator() {
    return get(Simulator.class, "simulator", "cycle");
  }

  default Renderer renderer() {
    return get(Renderer.class, "renderer", "report");
  }
}
