package org.saltus.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Which side of each switching function the state is on. It names one smooth piece of a model. */
public final class Mode {
  private final long[] sides;
  private final int hash;

  private Mode(long[] sides) {
    this.sides = sides;
    this.hash = Arrays.hashCode(sides);
  }

  /** The mode with these sides, in the order of {@link Switching#switches()}. */
  public static Mode of(long... sides) {
    return new Mode(sides.clone());
  }

  /**
   * The side of a switching function h: 1 where h is positive, -1 where it is negative, and 0 only
   * while it stays exactly zero. For a switch that counts, it is the floor of h.
   */
  public long side(int index) {
    return sides[index];
  }

  /** Whether this switching function is at or above zero. */
  public boolean isAbove(int index) {
    return sides[index] >= 0;
  }

  /** All the sides. */
  public long[] sides() {
    return sides.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Mode mode && hash == mode.hash && Arrays.equals(sides, mode.sides));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return Arrays.toString(sides);
  }
}
