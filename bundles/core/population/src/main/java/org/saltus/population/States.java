package org.saltus.population;

import java.util.Arrays;
import java.util.List;
import org.saltus.cycle.State;

/** The state of several like oscillators: each one's variables in turn, and so for the discrete. */
public final class States {
  private States() {}

  /** The state of all. */
  public static State joined(List<State> parts) {
    return State.of(
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.variables())).toArray(),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.discrete())).toArray());
  }

  /** The state of one of so many. */
  public static State part(State whole, int member, int members) {
    return members == 1
        ? whole
        : State.of(
            part(whole.variables(), member, members), part(whole.discrete(), member, members));
  }

  private static double[] part(double[] values, int member, int members) {
    int size = values.length / members;
    return Arrays.copyOfRange(values, member * size, (member + 1) * size);
  }
}
