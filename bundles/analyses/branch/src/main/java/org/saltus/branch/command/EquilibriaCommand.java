package org.saltus.branch.command;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.equilibrium.Equilibria;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.presentation.Subject;
import org.saltus.presentation.Viewed;
import org.saltus.support.Attempt;
import org.saltus.support.Forcing;
import org.saltus.support.Lazy;

/** The equilibria of a model. */
@Component(property = Command.NAME + "=equilibria")
public final class EquilibriaCommand implements Command {
  private final CycleFinder finder;

  /** The command with the service that finds a cycle for its picture. */
  @Activate
  public EquilibriaCommand(@Reference CycleFinder finder) {
    this.finder = finder;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL",
        "the rest states and their stability, with the phase plane",
        "equilibria hodgkin-huxley",
        Option.VARIABLES,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    Oscillator oscillator = run.oscillator();
    if (Forcing.period(oscillator).isPresent()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "The model is forced, so it has no equilibria. Hold the forcing at some time with"
              + " --freeze, or find its locked cycle with 'saltus cycle'.");
    }
    List<Equilibrium> found = Equilibria.of(oscillator);
    Lazy<Optional<LimitCycle>> cycle =
        new Lazy<>(
            () -> Attempt.result(() -> finder.find(oscillator.source(), oscillator.settings())));
    return new Viewed(
        run.view(),
        view -> new EquilibriaDocument(found, new Subject(oscillator, view), cycle::get));
  }
}
