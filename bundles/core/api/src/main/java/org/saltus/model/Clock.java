package org.saltus.model;

/**
 * What t means in a model's equations, once Saltus has settled that.
 *
 * @param origin the time at which t is held or, if it runs, at which the variable t is 0
 * @param runs whether t is a variable, the last of a model that is simulated whole
 * @param period the period of the forcing, if t is an angle; else 0
 */
public record Clock(double origin, boolean runs, double period) {
  /** The name of the variable. */
  public static final String NAME = "t";

  /** Whether the model is periodically forced. */
  public boolean isForced() {
    return period > 0;
  }
}
