package org.saltus.iprc;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;
import org.saltus.cycle.LimitCycle;

/** The iPRC z of a cycle, in cycles per unit of each variable. Immutable. */
@ProviderType
public interface PhaseResponse {
  /** The cycle. */
  LimitCycle cycle();

  /** The iPRC at this phase; within 1e-9 of a crossing, the value after it. */
  double[] at(double phase);

  /** The iPRC at this time since the piece of this index began, both ends included. */
  double[] at(int piece, double time);

  /** The jumps, one for each of the cycle's crossings and in their order. */
  List<Jump> jumps();

  /** The paper's B, with z(0) = B z(0); empty where a jump matrix is, or where B overflows. */
  Optional<Matrix> circuitMatrix();

  /** The largest measured violation of closure and of F·z = 1/T, relative to scale. */
  double residual();
}
