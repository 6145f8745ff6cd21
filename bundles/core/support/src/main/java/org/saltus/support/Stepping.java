package org.saltus.support;

import org.saltus.cycle.Orbit;
import org.saltus.integration.Integrator;

/** Tells how a cycle was integrated, by the kinds of its integrators, whatever their names. */
public final class Stepping {
  private Stepping() {}

  /** Whether some part of it needed an implicit method. */
  public static boolean isStiff(Orbit orbit) {
    return orbit.pieces().stream().anyMatch(piece -> piece.integrator() == Integrator.Kind.STIFF);
  }

  /** Whether all of it is exact to rounding. */
  public static boolean isExact(Orbit orbit) {
    return orbit.pieces().stream().allMatch(piece -> piece.integrator() == Integrator.Kind.AFFINE);
  }

  /** The kind of integrator for a linear equation along it, whose matrix is constant or not. */
  public static Integrator.Kind kind(Orbit orbit, boolean constant) {
    if (isStiff(orbit)) {
      return Integrator.Kind.STIFF;
    }
    return constant ? Integrator.Kind.AFFINE : Integrator.Kind.EXPLICIT;
  }
}
