package org.saltus.flow;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.saltus.model.Mode;

/**
 * A surface that the state stays on. The regime's own mode is the one below it or, where a branch
 * for equality holds the state, the one on it.
 *
 * @param index a switch whose function defines the surface
 * @param level the value of that function on the surface
 * @param upper the mode above the surface
 * @param lower the mode below it, if that is not the regime's own
 * @param group every switch that has this same surface
 */
record Slide(int index, double level, Mode upper, @Nullable Mode lower, BitSet group) {
  /** Whether a branch for equality holds the state, and not Filippov's rule. */
  boolean isHeld() {
    return lower != null;
  }
}
