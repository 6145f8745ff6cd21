package org.saltus.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** A model's equations as text, in the expression syntax of JSON model files. */
@ProviderType
public interface Equations {
  /**
   * The parameters, starts and discrete state that formulas give, with those formulas. In them t is
   * 0, and each name has its value at the start.
   */
  Map<String, String> initials();

  /** Named quantities, and functions under keys such as {@code f(s)}. */
  Map<String, String> definitions();

  /** Named quantities that only --show and drives use, such as XPPAUT's aux. */
  Map<String, String> outputs();

  /** The derivative of each variable where no region gives another. */
  Map<String, String> derivatives();

  /** The regions; the first that holds applies. */
  List<Region> regions();

  /** The resets. */
  List<Reset> resets();

  /** A part of the state space with equations of its own. */
  @ProviderType
  interface Region {
    /** The region's name. */
    String name();

    /** The condition; empty if the region always holds. */
    Optional<String> where();

    /** The derivatives that the region replaces. */
    Map<String, String> derivatives();
  }

  /** A jump of the state. */
  @ProviderType
  interface Reset {
    /** The expression whose passage through zero fires the reset. */
    String trigger();

    /** Whether it fires on rising, not on falling. */
    boolean rising();

    /**
     * The new values, all evaluated on the state before the reset. If there is a guard, each keeps
     * the old value where that fails, so they are right for a client that knows nothing of guards.
     */
    Map<String, String> assignments();

    /** The condition that must hold as the surface is crossed, if there is one. */
    Optional<String> guard();

    /** The new values where the guard holds. */
    Map<String, String> guardedAssignments();
  }
}
