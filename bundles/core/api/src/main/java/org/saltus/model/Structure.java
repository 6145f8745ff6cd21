package org.saltus.model;

import java.util.BitSet;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * What can be read from the form of a model's equations, and so holds everywhere. Samples cannot
 * tell this: a steep sigmoid looks constant at most points. Each answer may err on its stated side,
 * which costs only time or digits. It must be safe to use from many threads.
 */
@ConsumerType
public interface Structure {
  /**
   * The indices of the variables, in groups that act on one another one way only: the strongly
   * connected components of "acts on", be it through the field, a switch, a reset or discrete
   * state. If in doubt, join two groups.
   *
   * @param parameters the parameters; NaN stands for any value
   */
  List<int[]> blocks(double[] parameters);

  /**
   * The variables whose derivatives are 0 throughout a mode, wherever all those in {@code zero} are
   * 0. If in doubt, leave one out.
   */
  BitSet vanishing(Mode mode, double[] p, BitSet zero);

  /**
   * Whether a variable near 0 may grow by itself, as a population may and a gate may not, while the
   * others are anywhere from {@code low} to {@code high}. If in doubt, true.
   */
  boolean mayGrow(int variable, Mode mode, double[] p, double[] low, double[] high);

  /**
   * Whether the equations are free of kinks and jumps in {@code p[index]} at its very value, such
   * as abs(a) has at a = 0. If in doubt, false.
   */
  boolean isSmoothIn(int index, double[] p);
}
