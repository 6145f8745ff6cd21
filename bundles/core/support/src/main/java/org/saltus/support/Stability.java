package org.saltus.support;

import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;

/** What follows from a cycle's being unstable. */
public final class Stability {
  private Stability() {}

  /** Refuses an unstable cycle, for an analysis that waits for trajectories to come back to it. */
  public static void require(LimitCycle cycle, String analysis) {
    if (!cycle.isStable()) {
      throw new SaltusException(
          Reason.UNSUPPORTED,
          "This cycle is unstable, with a multiplier of modulus "
              + Numbers.brief(cycle.leadingMultipliers().get(1).modulus())
              + ", and "
              + analysis
              + " needs a stable one. Its iPRC and its sensitivity do exist.");
    }
  }
}
