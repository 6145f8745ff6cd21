package org.saltus.flow.simulation;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Matrix;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.Piece;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Arc;
import org.saltus.integration.Curve;

/** An arc as a piece of an orbit. */
final class ArcPiece implements Piece {
  private final Arc arc;
  private final double start;
  private final @Nullable Junction junction;
  private final Adjoint adjoint;
  private final PreparedOscillator oscillator;

  private record Affine(Matrix matrix, double[] offset) implements AffineField {
    @Override
    public double[] offset() {
      return offset.clone();
    }
  }

  ArcPiece(Arc arc, double start, double exitTime, PreparedOscillator oscillator) {
    this.arc = arc;
    this.start = start;
    this.oscillator = oscillator;
    double[] scale = oscillator.scale().size();
    junction = arc.passages().isEmpty() ? null : new Junction(arc.passages(), scale, exitTime);
    adjoint = oscillator.adjoint(arc, oscillator.settings().tolerance());
  }

  /** The time on the arc's clock; the end of the piece is exactly the end of the arc. */
  private double clock(double time) {
    return time >= duration() ? arc.to() : arc.from() + time;
  }

  @Override
  public double start() {
    return start;
  }

  @Override
  public double duration() {
    return arc.duration();
  }

  @Override
  public Optional<String> region() {
    return isSliding()
        ? Optional.empty()
        : arc.regime().model().region(arc.regime().mode(), arc.regime().constants());
  }

  @Override
  public boolean isSliding() {
    return arc.regime().isSliding();
  }

  @Override
  public double[] discrete() {
    return arc.regime().discrete();
  }

  @Override
  public double[] state(double time) {
    return arc.regime().projected(arc.at(clock(time)));
  }

  @Override
  public double[] field(double time) {
    return arc.regime().field(state(time));
  }

  @Override
  public double[] knots() {
    return IntStream.rangeClosed(0, arc.stepCount())
        .mapToDouble(k -> arc.time(k) - arc.from())
        .toArray();
  }

  @Override
  public Optional<AffineField> affineField() {
    double[] x = arc.knot(0);
    return arc.regime().isAffine(x)
        ? Optional.of(
            new Affine(
                Matrix.of(arc.regime().jacobian(x)), arc.regime().field(new double[x.length])))
        : Optional.empty();
  }

  @Override
  public Optional<Crossing> exit() {
    return junction == null || junction.isSilent() ? Optional.empty() : Optional.of(junction);
  }

  @Override
  public Curve adjoint(double[] end) {
    Curve curve = adjoint.endingAt(end);
    return (time, z) -> curve.at(clock(time), z);
  }

  @Override
  public Optional<Matrix> adjointFlow() {
    return adjoint.forwards().map(Matrix::of);
  }

  @Override
  public double parameterRate(double time, double[] z, int index) {
    return arc.regime().parameterRate(state(time), z, index);
  }

  @Override
  public double[] parameterShift(int index) {
    if (junction != null) {
      return new Parting(oscillator, arc.passages(), junction).shift(index);
    }
    int n = arc.knot(0).length;
    double[] shift = new double[n + discrete().length];
    int own = index - (arc.regime().constants().length - discrete().length);
    if (own >= 0) {
      shift[n + own] = 1;
    }
    return shift;
  }

  @Override
  public boolean isDifferentiable(int index, int direction) {
    return new ParameterKinks(arc, oscillator.scale().size()).isSmooth(index, direction)
        && RestingParameter.keepsSide(arc, junction, oscillator.scale().size(), index, direction)
        && (junction == null
            || new Parting(oscillator, arc.passages(), junction).holds(index, direction));
  }
}
