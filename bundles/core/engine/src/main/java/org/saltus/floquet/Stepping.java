package org.saltus.floquet;

import org.saltus.cycle.LimitCycle;
import org.saltus.integration.Integrator;

/** Chooses how a linear equation along a cycle is integrated. */
public final class Stepping {
  private Stepping() {}

  /** The kind of integrator for one that is constant or not, and as stiff as the cycle. */
  public static Integrator.Kind kind(LimitCycle cycle, boolean constant) {
    return cycle.integrators().contains("stiff")
        ? Integrator.Kind.STIFF
        : constant ? Integrator.Kind.AFFINE : Integrator.Kind.EXPLICIT;
  }
}
