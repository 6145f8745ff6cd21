package org.saltus.branch.walk;

import java.util.List;
import java.util.Optional;
import org.saltus.support.Lists;

/**
 * What a {@link Walk} follows: a cycle or an equilibrium in its family, or a special point on its
 * curve. It faces one way. Lengths are shares of the ranges.
 */
interface Solution {
  /** The value of the parameter that it is followed along. */
  double value();

  /** The period: of an equilibrium, that of its least damped oscillation, or else 1. */
  double period();

  /** The parameter's part in a unit length ahead. */
  double slope();

  /** By how many radians the family turned on the way here. */
  double bend();

  Solution reversed();

  /** The solution this far ahead; empty if it is not found, or would leave its regimes. */
  Optional<Solution> ahead(double length);

  /** The solution at a value very near to this one's. */
  Optional<Solution> at(double value);

  /** How each of its modes grows, the fastest first. */
  List<Growth> modes();

  /** What is kept of it, which holds on to it only if it is {@code wanted}. */
  Summary summary(boolean wanted);

  /** The change of regimes just ahead, if there is one. */
  Optional<Border> border();

  /** The special points of a step from here, in any order; empty if it is too long to tell. */
  default Optional<List<BranchStep.Finding>> findings(BranchStep step, Instability before) {
    return new StabilityChanges(step, before).findings();
  }

  /** A walk that cannot make a step this long is at a border, or stuck. */
  default double shortestStep() {
    return 3e-10;
  }

  /**
   * A change of regimes.
   *
   * @param kind its kind
   * @param listed whether it changes anything that a user would notice
   * @param beyond a solution in the new regimes, facing away; empty if the family ends
   */
  record Border(Kind kind, boolean listed, Optional<Solution> beyond) {}

  /**
   * A multiplier or an eigenvalue, as the walk sees it.
   *
   * @param rate positive if it grows, and of size 1 where it is well clear of neutral
   * @param clear whether that sign is beyond its error
   * @param kind what it is if the rate passes zero
   */
  record Growth(double rate, boolean clear, Kind kind) {
    /** Beyond this, a mode is not about to change its stability. */
    private static final double FAR = 2;

    public Growth {
      rate = Math.max(-FAR, Math.min(FAR, rate));
    }
  }

  /** The least and the greatest number of unstable modes that their errors allow. */
  record Instability(int least, int most) {
    static Instability of(Solution solution) {
      List<Growth> modes = solution.modes();
      return new Instability(
          Lists.filter(modes, mode -> mode.clear() && mode.rate() > 0).size(),
          Lists.filter(modes, mode -> !mode.clear() || mode.rate() > 0).size());
    }

    /** What is known at a later solution: the number stays as it was, for as long as it may. */
    Instability then(Instability later) {
      return new Instability(
          Math.max(later.least, Math.min(later.most, least)),
          Math.max(later.least, Math.min(later.most, most)));
    }
  }
}
