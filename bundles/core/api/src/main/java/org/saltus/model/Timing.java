package org.saltus.model;

import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** How a model that uses the time t becomes one that does not. */
@ProviderType
public interface Timing {
  /** The time to which the whole model must be run first. */
  double from();

  /** The time of the next step in t, which that model leaves out; infinity if there is none. */
  double until();

  /** The same timing, knowing the state at that time: the protocol may have ended a forcing. */
  Timing after(Map<String, Double> state);

  /** The model that holds from then on. */
  Model model();

  /** Its start, given every variable and all discrete state of the whole model at that time. */
  Map<String, Double> start(Map<String, Double> state);
}
