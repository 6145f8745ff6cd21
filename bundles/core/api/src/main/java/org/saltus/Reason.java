package org.saltus;

import java.util.Locale;

/** Why Saltus gave no answer. Later releases may add reasons. */
public enum Reason {
  /** A bad option or name. */
  USAGE(2),
  /** A bad file. */
  INPUT(2),
  /** Past a stated limit on size or nesting. */
  LIMIT(2),
  /** The trajectory settles. */
  EQUILIBRIUM(1),
  /** The trajectory escapes. */
  UNBOUNDED(1),
  /** The trajectory never repeats. */
  APERIODIC(1),
  /** Closed orbits fill a region, so no iPRC exists. */
  NOT_ISOLATED(1),
  /** Events pile up. */
  ZENO(1),
  /** The cycle touches a surface without crossing it. */
  GRAZING(1),
  /** The cycle meets two surfaces at once, and their order matters. */
  CORNER(1),
  /** No region holds the state, or the equations have no value there. */
  LEFT_DOMAIN(1),
  /** The model needs something that Saltus does not do. */
  UNSUPPORTED(1),
  /** A solver failed or ran out of budget, or the errors are too large. */
  NOT_CONVERGED(1),
  /** A point does not come to the cycle. */
  OUTSIDE_BASIN(1),
  /** A service that is needed is missing. */
  UNAVAILABLE(1),
  /** The user interrupted. */
  CANCELLED(1),
  /** A fault in Saltus or in a bundle that extends it. */
  INTERNAL(1);

  private final int exitStatus;

  Reason(int exitStatus) {
    this.exitStatus = exitStatus;
  }

  /** The status with which a command ends for this reason. */
  public int exitStatus() {
    return exitStatus;
  }

  /** The reason as JSON output spells it, such as {@code not-isolated}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
