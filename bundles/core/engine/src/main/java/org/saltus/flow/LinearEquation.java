package org.saltus.flow;

import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.integration.Integrator;
import org.saltus.numerics.Vectors;
import org.saltus.support.AdjointField;

/** The flow along a piece, linearised, for several vectors at once. For one thread. */
final class LinearEquation implements SparseSystem {
  /** Which equation is meant, with the direction in which the piece's time runs in it. */
  enum Way {
    /** ξ' = Aξ. */
    TANGENT(1),
    /** z' = -Aᵀz. */
    ADJOINT_FORWARDS(1),
    /** The same, with the integrator's time minus the piece's. */
    ADJOINT(-1);

    final int direction;

    Way(int direction) {
      this.direction = direction;
    }
  }

  /** An implicit method comes back to the times of its stages in each iteration. A power of 2. */
  private static final int REMEMBERED = 8;

  /** With more variables than this, loops over the entries are as fast as code for each. */
  private static final int MOST_TO_WRITE_OUT = 10;

  private final SolvedPiece piece;
  private final AdjointField.@Nullable Product product;
  private final Way way;
  private final @Nullable Replacement replacement;
  private final int dimension;
  private final boolean affine;
  private final double[] x;
  private final double[] times;
  private final SparseMatrix[] matrices;
  private int count;
  private int step;

  LinearEquation(SolvedPiece piece, Way way, int dimension, @Nullable Replacement replacement) {
    this.piece = piece;
    this.replacement = replacement;
    this.way = way;
    this.dimension = dimension;
    affine = replacement != null ? replacement.constant() : piece.regime().isAffine(piece.knot(0));
    x = new double[piece.knot(0).length];
    Integrator integrator = replacement == null ? piece.integrator() : replacement.integrator();
    times = new double[integrator.kind() == Integrator.Kind.STIFF ? REMEMBERED : 1];
    matrices = new SparseMatrix[times.length];
    boolean quick =
        way == Way.ADJOINT
            && replacement == null
            && !affine
            && times.length == 1
            && x.length <= MOST_TO_WRITE_OUT;
    product = quick ? piece.regime().transposeTimes(x.length, dimension / x.length) : null;
  }

  private SparseMatrix at(double time) {
    for (int k = Math.min(count, times.length) - 1; k >= 0; k--) {
      if (affine || times[k] == time) {
        return matrices[k];
      }
    }
    double clock = way.direction * time;
    SparseMatrix a = matrix(clock);
    // At an end where it is infinite, the Jacobian of the nearest point inside stands in.
    for (double share = 0x1p-50; share <= 1 && !a.isFinite(); share *= 2) {
      a = matrix(clock + share * ((piece.from() + piece.to()) / 2 - clock));
    }
    times[count & (times.length - 1)] = time;
    matrices[count++ & (times.length - 1)] = a;
    return a;
  }

  private SparseMatrix matrix(double clock) {
    if (replacement != null) {
      return replacement.matrix().apply(clock);
    }
    step = piece.at(clock, step, x);
    return piece.regime().linearisation(x);
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public int blockSize() {
    return replacement == null ? x.length : replacement.sizes().length;
  }

  @Override
  public boolean isAffine() {
    return affine;
  }

  @Override
  public void derivative(double time, double[] vectors, double[] out) {
    if (product != null) {
      step = piece.at(-time, step, x);
      product.at(x, vectors, out);
      if (Vectors.isFinite(out)) {
        return;
      }
    }
    if (way == Way.TANGENT) {
      at(time).times(1, vectors, out);
    } else {
      at(time).transposeTimes(-way.direction, vectors, out);
    }
  }

  @Override
  public SparseMatrix sparseJacobian(double time, double[] vectors) {
    return way == Way.TANGENT ? at(time) : at(time).transposed(-way.direction);
  }
}
