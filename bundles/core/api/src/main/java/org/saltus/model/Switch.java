package org.saltus.model;

/**
 * What one switching function h does.
 *
 * @param label h as the user should see it
 * @param kind what happens as h changes
 */
public record Switch(String label, Kind kind) {
  /** A rule that only some switches follow. Later releases may add traits. */
  public enum Trait {
    /**
     * The equations have a branch for h = 0, as static friction has. It holds for as long as its
     * field keeps the state on the surface, and comes before Filippov's rule.
     */
    EQUALITY,
    /** The reset does not fire as h merely leaves zero, as from a start on its surface. */
    STRICT,
    /**
     * Other resets fire this one if they move h onto zero or past it, from where it was before the
     * first of them fired.
     */
    LANDING,
    /**
     * The reset fires only on its surface: where h reaches zero continuously, or a jump lands
     * there. A jump over zero does not fire it, nor does h as it leaves zero.
     */
    EXACT
  }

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
