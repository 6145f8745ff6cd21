package org.saltus.coupling;

import org.osgi.annotation.versioning.ProviderType;

/** A phase difference that does not change. */
@ProviderType
public interface LockedState {
  /** The phase difference, in [0, 1). */
  double phase();

  /** The width of the neutral band that starts at the phase; 0 for an isolated state. */
  double width();

  /** Whether smaller phase differences move towards it. */
  boolean attractsFromBelow();

  /** Whether larger phase differences move towards it. */
  boolean attractsFromAbove();

  /** The exponential rate of approach from below: negative if it repels, infinite at a jump. */
  double rateBelow();

  /** The same from above. */
  double rateAbove();

  /** The lower end of its basin; below 0 if the basin wraps round. */
  double basinFrom();

  /** The upper end of its basin; above 1 if the basin wraps round. */
  double basinTo();

  /** Whether it attracts from both sides. */
  default boolean isStable() {
    return attractsFromBelow() && attractsFromAbove();
  }
}
