package org.saltus.iprc;

import java.util.OptionalInt;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;

/**
 * The response to a finite kick. A shift is in cycles, in [-1/2, 1/2), and an advance is positive.
 */
@ProviderType
public interface KickResponse {
  /** The iPRC, which predicts the shift to be z·kick. */
  PhaseResponse response();

  /** What is added to the variables. */
  double[] kick();

  /**
   * The shifts at the phases k / samples; NaN where the kick lands on no phase, or within its error
   * of such a point.
   */
  double[] shifts();

  /** Rows of phase and shift, dense where the curve is steep, with a row of NaN at each break. */
  Matrix outline();

  /**
   * How often the new phase goes round as the old does once; empty if some kick leaves the basin.
   */
  OptionalInt type();
}
