package org.saltus.support;

import java.util.List;
import java.util.Map;
import org.saltus.cycle.State;

/** An oscillator whose equilibria can be looked for. */
public interface RestStates {
  /**
   * The equilibria that Newton's method finds from these states, each with whether it is stable.
   */
  Map<State, Boolean> restStates(List<State> guesses);
}
