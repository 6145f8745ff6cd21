package org.saltus.cycle;

import java.util.Arrays;

/** A point of the state space together with the discrete state. Immutable. */
public final class State {
  private final double[] variables;
  private final double[] discrete;

  private State(double[] variables, double[] discrete) {
    this.variables = variables;
    this.discrete = discrete;
  }

  /** The state with copies of these values. */
  public static State of(double[] variables, double[] discrete) {
    return new State(variables.clone(), discrete.clone());
  }

  /** The values of the variables. */
  public double[] variables() {
    return variables.clone();
  }

  /** The discrete state. */
  public double[] discrete() {
    return discrete.clone();
  }

  @Override
  public String toString() {
    return Arrays.toString(variables) + (discrete.length == 0 ? "" : Arrays.toString(discrete));
  }
}
