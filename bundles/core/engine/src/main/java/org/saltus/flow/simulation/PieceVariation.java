package org.saltus.flow.simulation;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Variation;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Gauges;
import org.saltus.flow.Position;
import org.saltus.flow.Replacement;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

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
  public double exitDelay(double[] vector, double[] change) {
    double[] scale = oscillator.scale().size();
    SurfaceCrossing crossing =
        piece.crossings().stream()
            .filter(each -> !each.saltation(scale).isSilent())
            .findFirst()
            .orElseGet(() -> piece.crossings().get(0));
    double[] moved = displacement(piece.duration(), vector);
    IntStream.range(0, change.length)
        .filter(k -> change[k] != 0)
        .forEach(k -> Vectors.add(moved, change[k], surfaceShift(piece.duration(), k)));
    Position at = crossing.before();
    return -Gauges.change(at, crossing.boundary(), moved, change, scale)
        / Gauges.change(
            at, crossing.boundary(), at.regime().field(at.x()), new double[change.length], scale);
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
  public Variation with(DoubleFunction<SparseMatrix> matrix, Integrator.Kind kind, double[] sizes) {
    return new PieceVariation(
        piece,
        oscillator,
        tolerance,
        new Replacement(
            time -> matrix.apply(time - piece.from()),
            kind == Integrator.Kind.AFFINE,
            sizes.clone(),
            oscillator.integrators().like(kind)));
  }
}
