package org.saltus.population;

import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.numerics.Vectors;
import org.saltus.support.Faults;
import org.saltus.support.Numbers;

/** What a pulse adds to the variables of its receiver, per unit of strength. Immutable. */
public record Pulse(Oscillator oscillator, ResolvedDrive terms) {
  /** Refuses a pulse on a parameter. */
  public Pulse {
    for (int a = 0; a < terms.targets().size(); a++) {
      if (!terms.targets().get(a).variable()) {
        throw Faults.usage(
            "A pulse is added to a variable, and "
                + terms.names().get(a)
                + " is none. To move a parameter, use --drive.");
      }
    }
  }

  /** The change of the receiver's variables. */
  public double[] kick(State receiver, State sender) {
    double[] values = terms.values(oscillator, receiver, sender);
    if (!Vectors.isFinite(values)) {
      throw Faults.usage(
          "The pulse has no finite value at "
              + Numbers.brief(receiver.variables())
              + ". Look for a division by zero, or a root or logarithm of a negative number.");
    }
    double[] kick = new double[receiver.variables().length];
    for (int a = 0; a < values.length; a++) {
      kick[terms.targets().get(a).index()] += values[a];
    }
    return kick;
  }
}
