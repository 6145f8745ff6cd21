package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Variation;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Boundary;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.Replacement;
import org.saltus.flow.Saltation;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/** The linearised flow along a solved piece, or another linear equation along it. */
public final class PieceVariation implements Variation {
  /** The step of a fourth-order difference, as a share of the scale. */
  private static final double DIFFERENCE = 1e-4;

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
            .filter(each -> !new Saltation(each, scale).isSilent())
            .findFirst()
            .orElseGet(() -> piece.crossings().get(0));
    double[] moved = displacement(piece.duration(), vector);
    IntStream.range(0, change.length)
        .filter(k -> change[k] != 0)
        .forEach(k -> Vectors.add(moved, change[k], surfaceShift(piece.duration(), k)));
    Position at = crossing.before();
    return -approach(crossing, moved, change)
        / approach(crossing, at.regime().field(at.x()), new double[change.length]);
  }

  /**
   * How a displacement and a change of the constants move the function whose level is the boundary.
   */
  private double approach(SurfaceCrossing crossing, double[] moved, double[] change) {
    Regime regime = crossing.before().regime();
    Boundary boundary = crossing.boundary();
    double[] x = crossing.before().x();
    double[] p = regime.constants();
    double[] scale = oscillator.scale().size();
    double[] h = new double[regime.model().switches().size()];
    if (!boundary.isLiftOff()) {
      double sum =
          Vectors.dot(
              new Surfaces(regime.model(), boundary.view(), x, p, scale).gradient(boundary.index()),
              moved);
      for (int k : IntStream.range(0, change.length).filter(each -> change[each] != 0).toArray()) {
        regime.model().switching(boundary.view()).parameterDerivative(x, p, k, h);
        sum += change[k] * h[boundary.index()];
      }
      return sum;
    }
    // The share of a slide holds first derivatives already, so its own is a difference.
    double size =
        Math.max(
            Vectors.size(moved, scale),
            Vectors.size(
                change, Arrays.stream(p).map(value -> value == 0 ? 1 : Math.abs(value)).toArray()));
    double step = size == 0 ? 1 : DIFFERENCE / size;
    DoubleUnaryOperator share =
        along ->
            regime
                .with(regime.model(), Vectors.plus(p, along * step, change))
                .share(Vectors.plus(x, along * step, moved), boundary.slide());
    return (8 * (share.applyAsDouble(1) - share.applyAsDouble(-1))
            - share.applyAsDouble(2)
            + share.applyAsDouble(-2))
        / (12 * step);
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
