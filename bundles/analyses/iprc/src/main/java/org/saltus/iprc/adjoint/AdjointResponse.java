package org.saltus.iprc.adjoint;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.saltus.Matrix;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.iprc.Jump;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.AsymptoticPhase;
import org.saltus.numerics.Matrices;
import org.saltus.support.Lazy;

/** The iPRC of a cycle, with its jumps and the matrix B. */
final class AdjointResponse implements PhaseResponse {

  private final LimitCycle cycle;

  private final Lazy<List<Jump>> jumps = new Lazy<>(this::atCrossings);
  private final Lazy<Optional<Matrix>> circuit = new Lazy<>(this::product);
  private final Lazy<AsymptoticPhase> reader =
      new Lazy<>(() -> AsymptoticPhase.using(this, cycle().oscillator()));

  AdjointResponse(LimitCycle cycle) {
    this.cycle = cycle;
  }

  private List<Jump> atCrossings() {
    List<Piece> pieces = cycle.pieces();
    IdentityHashMap<Crossing, Jump> byCrossing = new IdentityHashMap<>();
    for (int index = 0; index < pieces.size(); index++) {
      Crossing exit = pieces.get(index).exit().orElse(null);
      if (exit != null) {
        byCrossing.put(
            exit,
            new CrossingJump(
                exit, at(index, pieces.get(index).duration()), at((index + 1) % pieces.size(), 0)));
      }
    }
    return cycle.crossings().stream()
        .map(crossing -> Objects.requireNonNull(byCrossing.get(crossing)))
        .toList();
  }

  /** Reads the phases of points. It is made once, since a pair's simulation asks for hundreds. */
  AsymptoticPhase reader() {
    return reader.get();
  }

  @Override
  public LimitCycle cycle() {
    return cycle;
  }

  @Override
  public double[] at(double phase) {
    LimitCycle.Place place = cycle.locate(phase);
    return at(place.piece(), place.time());
  }

  @Override
  public double[] at(int piece, double time) {
    double[] z = new double[cycle.oscillator().model().declaration().variables().size()];
    cycle.adjoint(piece).at(time, z);
    return z;
  }

  @Override
  public List<Jump> jumps() {
    return jumps.get();
  }

  @Override
  public Optional<Matrix> circuitMatrix() {
    return circuit.get();
  }

  /**
   * The product of its factors: B is the inverse of a matrix that is often singular to rounding.
   */
  private Optional<Matrix> product() {
    if (cycle.crossings().stream().anyMatch(Crossing::isSingular)) {
      return Optional.empty();
    }
    double[][] product = Matrices.identity(cycle.scale().length);
    for (Piece piece : cycle.pieces()) {
      Optional<Matrix> flow = piece.adjointFlow();
      Optional<double[][]> jump =
          piece.exit().isEmpty()
              ? Optional.of(Matrices.identity(product.length))
              : JumpMatrix.fromSaltation(piece.exit().get().saltation().toArray());
      if (flow.isEmpty() || jump.isEmpty()) {
        return Optional.empty();
      }
      product = Matrices.product(jump.get(), Matrices.product(flow.get().toArray(), product));
      if (!Double.isFinite(Matrices.largest(product))) {
        return Optional.empty();
      }
    }
    return Optional.of(Matrix.of(product));
  }

  @Override
  public double residual() {
    return cycle.accuracy().residual();
  }
}
