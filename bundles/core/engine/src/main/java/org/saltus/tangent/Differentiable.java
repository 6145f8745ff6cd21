package org.saltus.tangent;

import java.util.List;
import org.saltus.cycle.LimitCycle;
import org.saltus.support.Faults;

/** A cycle that has tangents. */
public interface Differentiable {
  /** A cycle as one, or a refusal. */
  static Differentiable of(LimitCycle cycle) {
    if (cycle instanceof Differentiable differentiable) {
      return differentiable;
    }
    throw Faults.usage("This cycle is from another finder. Find it again.");
  }

  /**
   * The tangent by each of these parameters, as {@code --set} changes it: also through a protocol,
   * a latch, a total or the period of a forcing.
   */
  List<Tangent> tangents(List<String> parameters);

  /** The tangent of a change of the discrete state that is made in every lap, as a piece ends. */
  Tangent tangent(int piece, double[] discrete);
}
