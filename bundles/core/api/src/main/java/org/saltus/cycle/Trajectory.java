package org.saltus.cycle;

import org.osgi.annotation.versioning.ProviderType;

/** An orbit of finite duration. */
@ProviderType
public interface Trajectory extends Orbit {
  /** The time at which it ends: sooner than was asked for, with a warning, if events pile up. */
  double duration();

  /** The state at this time; at a crossing, the state after it. */
  State stateAt(double time);
}
