package org.saltus.flow;

import java.util.List;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;

/**
 * The crossing of one boundary, with the resets that it sets off.
 *
 * @param before the position as the boundary is reached
 * @param boundary the boundary
 * @param firings the resets, in order
 * @param after the position afterwards
 */
public record SurfaceCrossing(
    Position before, Boundary boundary, List<Firing> firings, Position after) {
  /** One reset, with the state that it acted on. */
  public record Firing(Switch.Kind kind, SmoothMap reset, double[] x, double[] p) {}

  /** Whether a reset fired, other than the wrap of an angle. */
  public boolean resets() {
    return firings.stream().anyMatch(firing -> firing.kind() != Switch.Kind.WRAP);
  }

  /** The switching function, as the user should see it. */
  public String surface() {
    return before.regime().model().switches().get(boundary.index()).label();
  }
}
