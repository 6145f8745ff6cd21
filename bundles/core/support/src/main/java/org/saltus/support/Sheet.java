package org.saltus.support;

import java.util.Map;
import java.util.Optional;

/**
 * A member of a family that can also be moved in a second parameter, over the sheet of solutions
 * that the two give.
 *
 * @param <M> the type of the members
 */
public interface Sheet<M> {
  /**
   * The same solution in the family of one parameter, facing any way, with another as the second.
   * The spans are the widths of their ranges.
   */
  Optional<M> along(String parameter, double span, String second, double secondSpan);

  /**
   * The solution this far ahead, once the second parameter has changed by a share of its span. It
   * faces the same way, and may lie outside its regimes.
   */
  Optional<M> shifted(double length, double share);

  /** Whether it lies in its regimes, and so is a solution of the model. */
  boolean isReal();

  /**
   * How far it is from leaving its regimes in each way, as a share of its size, by what tells that
   * way from the others. A border is the root of one of these.
   */
  Map<Object, Double> margins();
}
