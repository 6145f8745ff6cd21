package org.saltus.iprc.adjoint;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import org.saltus.Matrix;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Variation;
import org.saltus.integration.Integrator;
import org.saltus.iprc.Jump;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.AsymptoticPhase;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Lazy;

/** The iPRC of a cycle, with its jumps and the matrix B. */
final class AdjointResponse implements PhaseResponse {

  /** With no more variables than this, B itself costs little more than one of its columns. */
  private static final int FEW_VARIABLES = 8;

  /**
   * A vector is rescaled after growing by e to about this power, or steps would chase its rounding.
   */
  private static final double GROWTH_AT_ONCE = 10;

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
    if (cycle.crossings().stream().anyMatch(Crossing::isSingular)
        || (cycle.scale().length > FEW_VARIABLES && overflows())) {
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

  /** Whether B takes one generic vector beyond all numbers, as it does in most stiff models. */
  private boolean overflows() {
    double[] sizes = Arrays.stream(cycle.scale()).map(size -> 1 / size).toArray();
    double[] z = Vectors.product(new Random(1).doubles(sizes.length, -1, 1).toArray(), sizes);
    double growth = 0;
    for (Piece piece : cycle.pieces()) {
      Variation flow = piece.variation();
      Variation forwards =
          flow.with(time -> flow.matrix(time).transposed(-1), Integrator.Kind.EXPLICIT, sizes);
      for (double time = 0; time < piece.duration(); ) {
        double from = time;
        double rate = Matrices.spectralRadius(flow.matrix(from));
        double to = Math.min(piece.duration(), Math.nextUp(from + GROWTH_AT_ONCE / rate));
        double[][] start = {z};
        z =
            Attempt.result(() -> forwards.carried(start, from, to)[0])
                .orElse(Vectors.times(Double.NaN, z));
        growth += Math.log(Vectors.size(z, sizes));
        if (!(growth < Math.log(Double.MAX_VALUE))) {
          return true;
        }
        z = Vectors.times(1 / Vectors.size(z, sizes), z);
        time = to;
      }
      if (piece.exit().isPresent()) {
        z =
            Matrices.solve(Matrices.transpose(piece.exit().get().saltation().toArray()), z, 0)
                .orElse(z);
      }
    }
    return false;
  }

  @Override
  public double residual() {
    return cycle.accuracy().residual();
  }
}
