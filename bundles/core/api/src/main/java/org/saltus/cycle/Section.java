package org.saltus.cycle;

/**
 * What a cycle passes at phase zero, and so what marks phase zero on the trajectories around it.
 *
 * @param kind the kind of mark
 * @param subject an expression or the name of a variable, as the kind says; else empty
 */
public record Section(Kind kind, String subject) {
  /** The kind of mark. Later releases may add kinds. */
  public enum Kind {
    /** The expression rises through 0, or jumps over it. */
    RISING,
    /** The variable has a smooth maximum. */
    MAXIMUM,
    /** The variable is an angle, or the time of a forcing, and wraps round. */
    WRAP,
    /** The last piece ends on a surface: at a reset, at a corner, or as a region is entered. */
    CROSSING
  }
}
