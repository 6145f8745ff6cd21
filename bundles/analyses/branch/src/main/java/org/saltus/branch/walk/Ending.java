package org.saltus.branch.walk;

import java.util.Optional;

/** Watches the points of a walk for a limit that it cannot reach. */
interface Ending {
  /** Takes note of a point, and says how many times as long as the step to it the next may be. */
  default double observe(Summary point) {
    return Double.POSITIVE_INFINITY;
  }

  /** The limit, if it is known well enough. A walk that is stuck makes do with less. */
  default Optional<SpecialPoint> limit(boolean stuck) {
    return Optional.empty();
  }
}
