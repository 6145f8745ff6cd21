package org.saltus.coupling;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import org.saltus.model.Model;

/** A service that offers a named coupling to {@code couple --coupling}. */
@ConsumerType
public interface Coupling {
  /** The name that {@code --coupling} takes. */
  String name();

  /** The terms for a pair of this model; empty if the coupling does not apply to it. */
  Optional<Drive> drive(Model model);
}
