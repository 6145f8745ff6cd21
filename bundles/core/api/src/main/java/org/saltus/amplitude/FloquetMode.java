package org.saltus.amplitude;

import org.osgi.annotation.versioning.ProviderType;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;

/**
 * A way of being off the cycle that decays as exp(κt). Its direction g and its response I are
 * periodic, with g' = (DF - κ)g, I' = (κ - DFᵀ)I and I·g = 1. At phase zero g has length 1, and its
 * largest component is positive. Each is given as its real parts, then its imaginary parts.
 * Immutable.
 */
@ProviderType
public interface FloquetMode {
  /** The cycle. */
  LimitCycle cycle();

  /** κ. */
  Exponent exponent();

  /** g, at this time since the piece of this index began. */
  double[] direction(int piece, double time);

  /** I, the gradient of the mode's isostable coordinate. */
  double[] response(int piece, double time);

  /** The largest measured violation of I·g = 1. */
  double residual();
}
