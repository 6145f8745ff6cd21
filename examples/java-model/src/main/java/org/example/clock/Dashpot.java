package org.example.clock;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.saltus.coupling.Coupling;
import org.saltus.coupling.Drive;
import org.saltus.model.Model;

/**
 * A damper between two clocks. A coupling's x is the oscillator's variables, then its partner's.
 */
@Component
public final class Dashpot implements Coupling {
  @Override
  public String name() {
    return "dashpot";
  }

  @Override
  public Optional<Drive> drive(Model model) {
    boolean applies = model.declaration().variables().equals(List.of("x", "v"));
    return applies
        ? Optional.of(
            new Drive(name(), List.of("v"), mode -> (x, p, terms) -> terms[0] = x[3] - x[1]))
        : Optional.empty();
  }
}
