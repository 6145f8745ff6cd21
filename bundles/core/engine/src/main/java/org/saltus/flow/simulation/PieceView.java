package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Matrix;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Variation;
import org.saltus.floquet.Liouville;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Regime;
import org.saltus.flow.Replacement;
import org.saltus.flow.SolvedPiece;
import org.saltus.integration.Curve;
import org.saltus.integration.Integrator;

/** A solved piece, shown as a piece of the API. */
final class PieceView implements Piece {
  private final SolvedPiece piece;
  private final double start;
  private final @Nullable CrossingView exit;
  private final Adjoint adjoint;
  private final PreparedOscillator oscillator;

  private record Affine(Regime regime, double[] x) implements AffineField {
    @Override
    public Matrix matrix() {
      return Matrix.of(regime.jacobian(x).toArray());
    }

    @Override
    public double[] offset() {
      return regime.field(new double[x.length]);
    }
  }

  PieceView(SolvedPiece piece, double start, double exitTime, PreparedOscillator oscillator) {
    this.piece = piece;
    this.start = start;
    this.oscillator = oscillator;
    double[] scale = oscillator.scale().size();
    exit =
        piece.crossings().isEmpty() ? null : new CrossingView(piece.crossings(), scale, exitTime);
    adjoint = oscillator.adjoint(piece, oscillator.settings().tolerance());
  }

  /** The time on the piece's clock; the end of the piece is exactly the end of the piece. */
  private double clock(double time) {
    return time >= duration() ? piece.to() : piece.from() + time;
  }

  @Override
  public double start() {
    return start;
  }

  @Override
  public double duration() {
    return piece.duration();
  }

  @Override
  public Optional<String> region() {
    return isSliding()
        ? Optional.empty()
        : piece.regime().model().region(piece.regime().mode(), piece.regime().constants());
  }

  @Override
  public boolean isSliding() {
    return piece.regime().isSliding();
  }

  @Override
  public double[] discrete() {
    return piece.regime().discrete();
  }

  @Override
  public double[] state(double time) {
    return piece.regime().projected(piece.at(clock(time)));
  }

  @Override
  public double[] field(double time) {
    return piece.regime().field(state(time));
  }

  @Override
  public double[] knots() {
    return IntStream.rangeClosed(0, piece.stepCount())
        .mapToDouble(k -> piece.time(k) - piece.from())
        .toArray();
  }

  @Override
  public Integrator.Kind integrator() {
    return piece.integrator().kind();
  }

  @Override
  public Optional<AffineField> affineField() {
    double[] x = piece.knot(0);
    return piece.regime().isAffine(x)
        ? Optional.of(new Affine(piece.regime(), x))
        : Optional.empty();
  }

  @Override
  public Optional<Crossing> exit() {
    return exit == null || exit.isSilent() ? Optional.empty() : Optional.of(exit);
  }

  @Override
  public Curve adjoint(double[] end) {
    Curve curve = adjoint.endingAt(end);
    return (time, z) -> curve.at(clock(time), z);
  }

  @Override
  public Variation variation() {
    return new PieceVariation(piece, oscillator, oscillator.settings().tolerance());
  }

  @Override
  public Optional<Matrix> adjointFlow() {
    // The determinant shows most overflows, and spares the work.
    double shrinking = Arrays.stream(Liouville.growth(this)).average().orElseThrow();
    return -shrinking > Math.log(Double.MAX_VALUE)
        ? Optional.empty()
        : unstiffened().forwards().map(Matrix::of);
  }

  /**
   * Forwards, the adjoint's fast modes grow and must be followed, so implicit steps gain nothing.
   */
  private Adjoint unstiffened() {
    return integrator() != Integrator.Kind.STIFF
        ? adjoint
        : adjoint.replacedBy(
            new Replacement(
                time -> piece.regime().linearisation(piece.at(time)),
                false,
                oscillator.scale().unitAt(oscillator.settings().tolerance()),
                oscillator.integrators().like(Integrator.Kind.EXPLICIT)));
  }

  @Override
  public double parameterRate(double time, double[] z, int index) {
    return piece.regime().parameterRate(state(time), z, index);
  }

  @Override
  public double[] parameterShift(int index) {
    if (exit != null) {
      return new Parting(oscillator, piece.crossings(), exit).shift(index);
    }
    int n = piece.knot(0).length;
    double[] shift = new double[n + discrete().length];
    int own = index - (piece.regime().constants().length - discrete().length);
    if (own >= 0) {
      shift[n + own] = 1;
    }
    return shift;
  }

  @Override
  public boolean isDifferentiable(int index, int direction) {
    return new ParameterKinks(piece, oscillator.scale().size()).isSmooth(index, direction)
        && RestingParameter.keepsSide(piece, exit, oscillator.scale().size(), index, direction)
        && (exit == null
            || new Parting(oscillator, piece.crossings(), exit).holds(index, direction));
  }
}
