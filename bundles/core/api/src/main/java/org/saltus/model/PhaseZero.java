package org.saltus.model;

/**
 * Where on the cycle the phase is zero.
 *
 * @param when the kind of moment
 * @param subject an expression, or for {@code ENTERING} the name of a region
 */
public record PhaseZero(When when, String subject) {
  /** The kind of moment. */
  public enum When {
    /** The expression rises through 0. */
    RISING,
    /** The expression falls through 0. */
    FALLING,
    /** The cycle enters the region. */
    ENTERING
  }
}
