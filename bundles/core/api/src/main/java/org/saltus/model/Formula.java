package org.saltus.model;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** A piecewise smooth vector function, such as the terms of a coupling. */
@ConsumerType
@FunctionalInterface
public interface Formula extends Switching {
  /** The function in one mode. */
  SmoothMap value(Mode mode);

  /** The expressions that it was compiled from; none if it was written in Java. */
  default List<String> expressions() {
    return List.of();
  }
}
