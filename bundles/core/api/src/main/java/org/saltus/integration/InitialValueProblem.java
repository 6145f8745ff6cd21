package org.saltus.integration;

import org.osgi.annotation.versioning.ProviderType;

/** What an integrator is asked to solve. Time runs forwards. */
@ProviderType
public interface InitialValueProblem {
  /** The equation. */
  SmoothSystem system();

  /** The time at the start. */
  double startTime();

  /** The state at the start. */
  double[] startState();

  /** The time at which the last step must end exactly; it may be vastly later than is needed. */
  double endTime();

  /** A guess at a good first step. */
  double firstStep();

  /** The error allowed in component i is this times {@code |x[i]| + floor()[i]}. */
  double tolerance();

  /** For each component, the positive size below which its error counts as absolute. */
  double[] floor();

  /** False if each step will be read only at its end, which an integrator may use to save work. */
  boolean needsDenseOutput();
}
