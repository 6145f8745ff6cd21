package org.saltus.flow;

import java.util.Arrays;
import java.util.BitSet;
import org.saltus.numerics.Vectors;

/**
 * For vectors that are carried along a piece, the sizes below which their errors count as absolute.
 */
final class Floors {
  /** The share of a component's natural size that is its floor. */
  static final double FLOOR = 1e-3;

  /** The least speed that counts, as a share of the greatest. A steep spike spans most of this. */
  private static final double SLOWEST = 1e-30;

  /** A variable that stays below this share of its scale along a piece has died away. */
  private static final double DEAD = 1e-3;

  private final SolvedPiece piece;
  private final double[] scale;
  private final double tolerance;
  private final boolean tangent;
  private final int n;
  private final double[] sizes;
  private final double[] speeds;

  Floors(SolvedPiece piece, double[] scale, double tolerance, LinearEquation.Way way) {
    this.piece = piece;
    this.scale = scale;
    this.tolerance = tolerance;
    tangent = way == LinearEquation.Way.TANGENT;
    n = scale.length;
    speeds = tangent ? new double[n] : speeds();
    sizes = scale.clone();
    double[] from = piece.knot(way.direction > 0 ? 0 : piece.stepCount());
    BitSet small = piece.control().small();
    for (int i = small.nextSetBit(0); i >= 0; i = small.nextSetBit(i + 1)) {
      sizes[i] = from[i] == 0 ? scale[i] : Math.min(scale[i], Math.abs(from[i]));
    }
  }

  /** The floors of some vectors, one after another. */
  double[] of(double[][] vectors) {
    double[] floors = new double[n * vectors.length];
    for (int k = 0; k < vectors.length; k++) {
      System.arraycopy(
          tangent ? ofDisplacement(vectors[k]) : ofAdjoint(vectors[k]), 0, floors, k * n, n);
    }
    return floors;
  }

  /** The largest speed of each variable on the piece. */
  private double[] speeds() {
    double[] fastest = new double[n];
    for (int k = 0; k < piece.stepCount(); k++) {
      double span = piece.time(k + 1) - piece.time(k);
      for (int i = 0; i < Math.min(n, piece.knot(k).length) && span > 0; i++) {
        fastest[i] = Math.max(fastest[i], Math.abs(piece.knot(k + 1)[i] - piece.knot(k)[i]) / span);
      }
    }
    // The speed of a variable that has died away says nothing of the displacements that it may get.
    for (int i = 0; i < Math.min(n, piece.knot(0).length); i++) {
      double motion = fastest[i] * piece.duration();
      if (motion > 0
          && motion + Math.abs(piece.knot(0)[i]) < DEAD * scale[i]
          && !piece.control().small().get(i)) {
        fastest[i] = scale[i] / piece.duration();
      }
    }
    return fastest;
  }

  private double[] ofDisplacement(double[] displacement) {
    double size = FLOOR * Vectors.size(displacement, sizes);
    return Arrays.stream(sizes)
        .map(each -> Math.max(Double.MIN_NORMAL / tolerance, size * each))
        .toArray();
  }

  /**
   * A component counts in z·δx against its variable's scale, in z·F against its speed, and for the
   * user beside the others, however small its variable.
   */
  private double[] ofAdjoint(double[] z) {
    double displacement = Vectors.absoluteDot(z, sizes);
    // The matrix of a slide is rounded where it should be zero, and a stuck state has no speed to
    // go by.
    double slowest = piece.regime().isSliding() ? 1 : SLOWEST;
    double rate =
        Vectors.absoluteDot(Vectors.product(z, Vectors.quotient(sizes, scale)), speeds)
            + displacement * slowest * Vectors.size(speeds, scale);
    double largest = Vectors.largest(z);
    double[] floor = new double[n];
    for (int i = 0; i < n; i++) {
      double natural =
          Math.min(
              displacement / scale[i], speeds[i] > 0 ? rate / speeds[i] : Double.POSITIVE_INFINITY);
      floor[i] = Math.max(Double.MIN_NORMAL / tolerance, Math.min(FLOOR * natural, largest));
    }
    return floor;
  }
}
