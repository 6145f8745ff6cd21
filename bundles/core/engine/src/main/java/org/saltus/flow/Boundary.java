package org.saltus.flow;

import org.saltus.model.Mode;

/**
 * One way of leaving a regime.
 *
 * @param index the switch
 * @param level the value of its function on the surface
 * @param direction 1 if the regime is left upwards, -1 if downwards
 * @param view the mode in which the function is evaluated: while sliding there are several
 * @param slide for a lift-off, which of the regime's slides ends; otherwise -1
 */
public record Boundary(int index, double level, int direction, Mode view, int slide) {
  /** Whether the boundary is the end of a slide, not a surface. */
  public boolean isLiftOff() {
    return slide >= 0;
  }
}
