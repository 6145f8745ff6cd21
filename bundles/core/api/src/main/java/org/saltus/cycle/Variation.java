package org.saltus.cycle;

import java.util.function.DoubleFunction;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.SparseMatrix;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;

/**
 * The flow along one piece, linearised: a small displacement obeys ξ' = Aξ, and an adjoint z' =
 * -Aᵀz. Times are those since the piece began. On a slide, ξ stands for the {@link #displacement}
 * that the surface leaves of it. Immutable.
 */
@ProviderType
public interface Variation {
  /** A. */
  SparseMatrix matrix(double time);

  /** What a unit of {@code p[index]} adds to ξ'. */
  double[] forcing(double time, int index);

  /** ξ, put back on any surface that the state slides on. */
  double[] displacement(double time, double[] vector);

  /** How far such a surface carries the state, per unit of {@code p[index]}. */
  double[] surfaceShift(double time, int index);

  /** How much later the piece meets the surface that ends it, given ξ there and a change of p. */
  double exitDelay(double[] vector, double[] change);

  /** Displacements carried to a later time, or adjoints to an earlier one. */
  double[][] carried(double[][] vectors, double from, double to);

  /** One of those, at every time between. */
  Curve solution(double[] start, double from, double to);

  /**
   * Another linear equation along this piece, with the same care for narrow features and small
   * variables.
   *
   * @param matrix its A, of any size
   * @param kind the kind of integrator that suits it: the affine one only if A is constant
   * @param sizes a typical size for each component
   */
  Variation with(DoubleFunction<SparseMatrix> matrix, Integrator.Kind kind, double[] sizes);
}
