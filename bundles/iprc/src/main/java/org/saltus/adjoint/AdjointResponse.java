package org.saltus.adjoint;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.saltus.Matrix;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.direct.AsymptoticPhase;
import org.saltus.integration.Curve;
import org.saltus.iprc.Jump;
import org.saltus.iprc.PhaseResponse;
import org.saltus.support.numeric.Matrices;
import org.saltus.support.numeric.Vectors;

/** The periodic solution of the adjoint equation. */
final class AdjointResponse implements PhaseResponse {
  /** F·z is measured at about this many places in each piece, and at its ends. */
  private static final int PROBES = 16;

  private final LimitCycle cycle;
  private final List<Curve> curves;
  private final List<Jump> jumps;
  private final double residual;
  private @Nullable AsymptoticPhase reader;

  AdjointResponse(LimitCycle cycle) {
    this.cycle = cycle;
    List<Piece> pieces = cycle.pieces();
    int count = pieces.size();
    Curve[] solved = new Curve[count];
    IdentityHashMap<Crossing, Jump> byCrossing = new IdentityHashMap<>();
    double[] atAnchor = atAnchor(cycle);
    double[] z = atAnchor;
    double corrected = 0;
    for (int back = 1; back <= count; back++) {
      int index = Math.floorMod(cycle.anchor() - back, count);
      Piece piece = pieces.get(index);
      Crossing exit = piece.exit().orElse(null);
      if (exit != null) {
        double[] before = Matrices.transposeTimes(exit.saltation().toArray(), z);
        byCrossing.put(exit, new CrossingJump(exit, before, z));
        z = before;
      }
      double[] field = piece.field(piece.duration());
      double violation = violation(field, z);
      corrected = Math.max(corrected, Math.abs(violation));
      // A fast jump magnifies errors in F·z, so the invariant is restored, and what that took
      // counts as residual.
      double[] end = z.clone();
      Arrays.setAll(end, i -> end[i] * (1 - violation * Math.signum(field[i] * end[i])));
      solved[index] = piece.adjoint(exit == null ? end : z);
      z = new double[z.length];
      solved[index].at(0, z);
    }
    curves = List.of(solved);
    jumps =
        cycle.crossings().stream()
            .map(crossing -> Objects.requireNonNull(byCrossing.get(crossing)))
            .toList();
    double[] scale = cycle.scale();
    double closure =
        Vectors.largest(Vectors.product(Vectors.minus(z, atAnchor), scale))
            / Vectors.largest(Vectors.product(atAnchor, scale));
    residual =
        Math.max(Math.max(cycle.residual(), closure), Math.max(corrected, worstNormalization()));
  }

  /**
   * The left eigenvector of the monodromy matrix for the multiplier 1, scaled so that F·z = 1/T.
   */
  private static double[] atAnchor(LimitCycle cycle) {
    double[] scale = cycle.scale();
    int n = scale.length;
    double[][] monodromy = Matrices.scaled(cycle.monodromy().toArray(), scale);
    double[] field = Vectors.quotient(cycle.pieces().get(cycle.anchor()).field(0), scale);
    double[] direction = Vectors.unit(field);
    // Mᵀ - I is singular, and F is not in its range, so bordering it with F makes it regular.
    double[][] bordered = Matrices.zeros(n + 1, n + 1);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        bordered[i][j] = monodromy[j][i] - (i == j ? 1 : 0);
      }
      bordered[i][n] = direction[i];
      bordered[n][i] = direction[i];
    }
    double[] right = new double[n + 1];
    right[n] = 1 / (cycle.period() * Vectors.dot(direction, field));
    double[] solution =
        Matrices.solve(bordered, right, 0)
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.NOT_CONVERGED,
                        "The monodromy matrix has no clear unit eigenvector. Try a smaller"
                            + " --tolerance."));
    // A stiff cycle's unit multiplier is computed less well than its vector, which one more lap
    // cleans.
    double[] z = Matrices.transposeTimes(monodromy, Arrays.copyOf(solution, n));
    return Vectors.quotient(Vectors.times(1 / (cycle.period() * Vectors.dot(z, field)), z), scale);
  }

  /** How far F·z is from 1/T, as a share of the terms of that sum. */
  private double violation(double[] field, double[] z) {
    return (Vectors.dot(field, z) - 1 / cycle.period()) / Vectors.absoluteDot(field, z);
  }

  private double worstNormalization() {
    double worst = 0;
    for (int index = 0; index < curves.size(); index++) {
      Piece piece = cycle.pieces().get(index);
      double[] knots = piece.knots();
      int stride = Math.max(1, knots.length / PROBES);
      for (int k = 0; k < knots.length + stride; k += stride) {
        double time =
            k >= knots.length - 1 ? piece.duration() : k == 0 ? 0 : (knots[k] + knots[k + 1]) / 2;
        worst = Math.max(worst, Math.abs(violation(piece.field(time), at(index, time))));
      }
    }
    return worst;
  }

  /** Reads the phases of points. It is made once, since a pair's simulation asks for hundreds. */
  synchronized AsymptoticPhase reader() {
    if (reader == null) {
      reader = AsymptoticPhase.using(this, cycle.oscillator());
    }
    return reader;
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
    curves.get(piece).at(time, z);
    return z;
  }

  @Override
  public List<Jump> jumps() {
    return jumps;
  }

  /**
   * The product of its factors: B is the inverse of a matrix that is often singular to rounding.
   */
  @Override
  public Optional<Matrix> circuitMatrix() {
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
    return residual;
  }
}
