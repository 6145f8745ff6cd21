package org.saltus.integration;

import org.osgi.annotation.versioning.ConsumerType;

/** A vector function of time. */
@ConsumerType
@FunctionalInterface
public interface Curve {
  /** Writes the value at this time to {@code out}. */
  void at(double time, double[] out);
}
