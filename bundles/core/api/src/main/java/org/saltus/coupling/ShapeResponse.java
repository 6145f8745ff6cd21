package org.saltus.coupling;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** How a cycle changes with one parameter. Immutable. */
@ProviderType
public interface ShapeResponse {
  /** The parameter. */
  String parameter();

  /** The derivative of the state at a fixed phase: that of this time since this piece began. */
  double[] state(int piece, double time);

  /** The derivative of the time from each crossing to the next. */
  double[] durations();

  /** An estimate of the error, as a share of the largest derivative. */
  double error();

  /** What the user should be told with it. */
  List<String> warnings();
}
