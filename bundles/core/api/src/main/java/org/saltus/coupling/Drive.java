package org.saltus.coupling;

import java.util.List;
import org.saltus.model.Formula;

/**
 * The terms by which something acts on an oscillator. Strength times component i of the formula is
 * added to the derivative of target i if that is a variable, and to target i itself if a parameter.
 *
 * @param label the drive as the user should see it
 * @param targets names of variables and parameters
 * @param formula the terms, in the scope {@code PAIR} for a coupling and {@code FORCED} for a
 *     forcing
 */
public record Drive(String label, List<String> targets, Formula formula) {
  /** Keeps its own copy of the targets. */
  public Drive {
    targets = List.copyOf(targets);
  }
}
