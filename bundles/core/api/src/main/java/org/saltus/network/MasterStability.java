package org.saltus.network;

import org.osgi.annotation.versioning.ProviderType;
import org.saltus.cycle.LimitCycle;

/**
 * The largest Floquet exponent of ξ' = (DF - β ∂G/∂other) ξ, with ξ⁺ = Sξ⁻ at each crossing.
 * Synchrony is stable if it is negative at β = Eλ for each eigenvalue λ of the Laplacian but the
 * zero. Immutable.
 */
@ProviderType
public interface MasterStability {
  /** The synchronous cycle. */
  LimitCycle cycle();

  /** The exponent at β = re + i im. */
  double exponent(double re, double im);
}
