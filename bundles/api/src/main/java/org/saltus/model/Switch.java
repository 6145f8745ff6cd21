package org.saltus.model;

/**
 * What one switching function h does.
 *
 * @param label h as the user should see it
 * @param kind what happens as h changes
 */
public record Switch(String label, Kind kind) {
  /** What a switching function does. */
  public enum Kind {
    /** The equations depend on the sign of h. */
    SIGN,
    /** The equations depend on the floor of h. */
    FLOOR,
    /** A reset fires when h rises through zero. */
    RISING,
    /** A reset fires when h falls through zero. */
    FALLING,
    /** A reset fires whenever h is outside [0, 1), and must bring it back: an angle wraps. */
    WRAP;

    /** Whether the side is the floor of h, not its sign. */
    public boolean counts() {
      return this == FLOOR || this == WRAP;
    }

    /** Whether a reset belongs to the switch. */
    public boolean resets() {
      return this == RISING || this == FALLING || this == WRAP;
    }
  }
}
