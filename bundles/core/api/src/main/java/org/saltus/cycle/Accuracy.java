package org.saltus.cycle;

import org.osgi.annotation.versioning.ProviderType;

/**
 * Bounds on the errors of a cycle, allowing for the rounding of its parameters. Where z changes
 * fast, as at a crossing or a spike, its bound holds at some phase within {@link #phase()} of the
 * one asked for.
 */
@ProviderType
public interface Accuracy {
  /** The error of T, as a share of T. */
  double period();

  /**
   * The error of the iPRC, as a share of its largest modulus: both in the model's units, and with
   * each variable measured by its {@link LimitCycle#scale()}.
   */
  double z();

  /** The error of the phase of a crossing, in cycles. */
  double phase();

  /** The largest measured violation of closure and of F·z = 1/T. It bounds no error. */
  double residual();
}
