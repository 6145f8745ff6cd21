package org.saltus.integration;

import org.osgi.annotation.versioning.ConsumerType;

/** One accepted step with its dense output. It is immutable: Saltus keeps it. */
@ConsumerType
public interface Step extends Curve {
  /** The time at which the step begins. */
  double start();

  /** The time at which it ends. */
  double end();
}
