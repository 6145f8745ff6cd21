package org.saltus.flow.simulation;

import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Variation;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Replacement;
import org.saltus.flow.SolvedPiece;
import org.saltus.integration.Curve;
import org.saltus.support.numeric.Matrices;

/** The linearised flow along a solved piece, or another linear equation along it. */
public final class PieceVariation implements Variation {
  private final SolvedPiece piece;
  private final PreparedOscillator oscillator;
  private final double tolerance;
  private final @Nullable Replacement replacement;

  /** The linearised flow, solved to this tolerance. */
  public PieceVariation(SolvedPiece piece, PreparedOscillator oscillator, double tolerance) {
    this(piece, oscillator, tolerance, null);
  }

  private PieceVariation(
      SolvedPiece piece,
      PreparedOscillator oscillator,
      double tolerance,
      @Nullable Replacement replacement) {
    this.piece = piece;
    this.oscillator = oscillator;
    this.tolerance = tolerance;
    this.replacement = replacement;
  }

  private double clock(double time) {
    return time >= piece.duration() ? piece.to() : piece.from() + time;
  }

  private double[] state(double time) {
    return piece.at(clock(time));
  }

  @Override
  public SparseMatrix matrix(double time) {
    return replacement == null
        ? piece.regime().linearisation(state(time))
        : replacement.matrix().apply(clock(time));
  }

  @Override
  public double[] forcing(double time, int index) {
    return piece.regime().parameterRates(state(time), index);
  }

  @Override
  public double[] displacement(double time, double[] vector) {
    return piece.regime().isSliding()
        ? Matrices.times(piece.regime().projection(state(time)), vector)
        : vector.clone();
  }

  @Override
  public double[] surfaceShift(double time, int index) {
    return piece.regime().surfaceShift(state(time), index);
  }

  @Override
  public double[][] carried(double[][] vectors, double from, double to) {
    Adjoint equation = between(Math.min(from, to), Math.max(from, to));
    return to >= from ? equation.pushed(vectors) : equation.pulled(vectors);
  }

  @Override
  public Curve solution(double[] start, double from, double to) {
    Adjoint equation = between(Math.min(from, to), Math.max(from, to));
    Curve curve = to >= from ? equation.startingAt(start) : equation.endingAt(start);
    return (time, out) -> curve.at(clock(time), out);
  }

  private Adjoint between(double from, double to) {
    SolvedPiece part = clock(to) < piece.to() ? piece.cutAt(clock(to)).get(0) : piece;
    part = clock(from) > part.from() ? part.cutAt(clock(from)).get(1) : part;
    Adjoint own = oscillator.adjoint(part, tolerance);
    return replacement == null ? own : own.replacedBy(replacement);
  }

  @Override
  public Variation with(DoubleFunction<SparseMatrix> matrix, boolean constant, double[] sizes) {
    return new PieceVariation(
        piece,
        oscillator,
        tolerance,
        new Replacement(
            time -> matrix.apply(time - piece.from()),
            constant,
            sizes.clone(),
            oscillator.integrators().like(piece.integrator(), constant, oscillator.stiff())));
  }
}
