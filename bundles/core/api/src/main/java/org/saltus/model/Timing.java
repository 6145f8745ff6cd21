package org.saltus.model;

import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** How a model that uses the time t becomes one that does not. */
@ProviderType
public interface Timing {
  /** The time to which the whole model must be run first. */
  double from();

  /** The model that holds from then on. */
  Model model();

  /** Its start, given every variable and all discrete state of the whole model at that time. */
  Map<String, Double> start(Map<String, Double> state);
}
