package org.saltus.model;

import org.osgi.annotation.versioning.ConsumerType;

/** A piecewise smooth vector function, such as the terms of a coupling. */
@ConsumerType
@FunctionalInterface
public interface Formula extends Switching {
  /** The function in one mode. */
  SmoothMap value(Mode mode);
}
