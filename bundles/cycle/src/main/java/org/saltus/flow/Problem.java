package org.saltus.flow;

import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.SmoothSystem;

/** An initial value problem. Its arrays are handed out as copies, as the API promises. */
record Problem(
    SmoothSystem system,
    double startTime,
    double[] startState,
    double endTime,
    double firstStep,
    double tolerance,
    double[] floor,
    boolean needsDenseOutput)
    implements InitialValueProblem {
  @Override
  public double[] startState() {
    return startState.clone();
  }

  @Override
  public double[] floor() {
    return floor.clone();
  }
}
