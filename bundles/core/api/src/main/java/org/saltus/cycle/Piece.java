package org.saltus.cycle;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;

/** A smooth part of an orbit. Its methods take the time since it began, from 0 to its duration. */
@ProviderType
public interface Piece {
  /** The time on the orbit at which the piece begins. */
  double start();

  /** How long it lasts. */
  double duration();

  /** The name of its region, if the model has one for it. */
  Optional<String> region();

  /** Whether the state slides along a switching surface. */
  boolean isSliding();

  /** The discrete state. */
  double[] discrete();

  /** The variables at this time. */
  double[] state(double time);

  /** The field F at this time. */
  double[] field(double time);

  /** The times of the integrator's steps, both ends included. The piece is simple between two. */
  double[] knots();

  /** The kind of the integrator that computed it. */
  Integrator.Kind integrator();

  /** A and b, if the field is A x + b. */
  Optional<AffineField> affineField();

  /** The crossing that ends the piece, if one does. */
  Optional<Crossing> exit();

  /** The solution of the adjoint equation z' = -DFᵀz that ends at {@code end}, found backwards. */
  Curve adjoint(double[] end);

  /** The flow along it, linearised. */
  Variation variation();

  /** The matrix that carries the adjoint forwards through the piece; empty if it overflows. */
  Optional<Matrix> adjointFlow();

  /** The rate at which the phase gains per unit of {@code p[index]}, where the iPRC is z. */
  double parameterRate(double time, double[] z, int index);

  /**
   * How far the variables, then the discrete state, are moved at the end of the piece per unit of
   * {@code p[index]}, because it moves a boundary or enters a reset.
   */
  double[] parameterShift(int index);

  /**
   * Whether that rate and that shift hold as {@code p[index]} rises, for the direction 1, or falls,
   * for -1. They hold for one only where the equations have a kink in it, or it parts surfaces that
   * coincide.
   */
  boolean isDifferentiable(int index, int direction);

  /** The field A x + b. */
  @ProviderType
  interface AffineField {
    /** A. */
    Matrix matrix();

    /** b. */
    double[] offset();
  }
}
