package org.saltus.population;

import java.util.List;
import org.saltus.coupling.Drive;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.model.Formula;
import org.saltus.numerics.Vectors;
import org.saltus.support.Faults;
import org.saltus.support.Modes;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** What a pulse adds to the variables of its receiver, per unit of strength. Immutable. */
public final class Pulse {
  private final Oscillator oscillator;
  private final Formula formula;
  private final int[] targets;

  /** The pulse with these terms, between copies of the oscillator that has this cycle. */
  public Pulse(LimitCycle cycle, Drive terms) {
    oscillator = cycle.oscillator();
    formula = terms.formula();
    List<String> variables = oscillator.model().declaration().variables();
    targets =
        terms.targets().stream()
            .mapToInt(
                name ->
                    variables.indexOf(
                        Names.match(name, variables)
                            .orElseThrow(
                                () ->
                                    Faults.usage(
                                        "A pulse is added to a variable, and "
                                            + name
                                            + " is none. To move a parameter, use --drive."))))
            .toArray();
  }

  /** The change of the receiver's variables. */
  public double[] kick(State receiver, State sender) {
    double[] terms =
        Modes.values(
            formula,
            targets.length,
            Vectors.joined(receiver.variables(), sender.variables()),
            Vectors.joined(
                Modes.constants(oscillator, receiver.discrete()),
                Modes.constants(oscillator, sender.discrete())));
    if (!Vectors.isFinite(terms)) {
      throw Faults.usage(
          "The pulse has no finite value at "
              + Numbers.brief(receiver.variables())
              + ". Look for a division by zero, or a root or logarithm of a negative number.");
    }
    double[] kick = new double[receiver.variables().length];
    for (int a = 0; a < terms.length; a++) {
      kick[targets[a]] += terms[a];
    }
    return kick;
  }
}
