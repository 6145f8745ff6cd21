package org.saltus.flow;

import org.saltus.cycle.State;

/**
 * Where a trajectory is.
 *
 * @param x the variables; not to be changed
 * @param regime what holds from here on
 */
public record Position(double[] x, Regime regime) {
  /** The state, as the API gives it. */
  public State state() {
    return State.of(x, regime.discrete());
  }
}
