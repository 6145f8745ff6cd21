package org.saltus.floquet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.SparseMatrix;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Variation;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;

/**
 * Liouville's formula: the product of a block's multipliers is the exponential of the integral of
 * its trace, times the determinants of its saltation matrices.
 */
public final class Liouville {
  /**
   * The trace is as smooth as the state, and Gauss's rule with these points, and their opposites,
   * is of a higher order than any step.
   */
  private static final double[] GAUSS_POINTS = {
    0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363
  };

  /** Their weights on [-1, 1]. Working these out would take a tenth of a short command. */
  private static final double[] GAUSS_WEIGHTS = {
    0.362683783378362, 0.31370664587788727, 0.22238103445337448, 0.10122853629037626
  };

  /** At a singular crossing, a block whose determinant is below this share is the singular one. */
  private static final double SINGULAR = 1e-9;

  private final LimitCycle cycle;

  /** For each variable, the integral of its diagonal entry over a lap. */
  private final Lazy<double[]> growth = new Lazy<>(this::growthInLap);

  private final Lazy<List<Jump>> jumps = new Lazy<>(this::jumps);

  private record Jump(SparseMatrix saltation, boolean singular) {}

  Liouville(LimitCycle cycle) {
    this.cycle = cycle;
  }

  /** For each variable, the integral of its diagonal entry of the linearised flow along a piece. */
  public static double[] growth(Piece piece) {
    Variation flow = piece.variation();
    double[] knots =
        piece.affineField().isPresent() ? new double[] {0, piece.duration()} : piece.knots();
    double[] sums = new double[piece.state(0).length];
    for (int k = 1; k < knots.length; k++) {
      double width = knots[k] - knots[k - 1];
      for (int point = 0; point < 2 * GAUSS_POINTS.length && width > 0; point++) {
        double share = (1 + (point % 2 == 0 ? -1 : 1) * GAUSS_POINTS[point / 2]) / 2;
        SparseMatrix matrix = flow.matrix(knots[k - 1] + share * width);
        for (int i = 0; i < sums.length; i++) {
          sums[i] += width / 2 * GAUSS_WEIGHTS[point / 2] * matrix.get(i, i);
        }
      }
    }
    return sums;
  }

  private double[] growthInLap() {
    return cycle.pieces().stream()
        .map(Liouville::growth)
        .reduce((a, b) -> Vectors.plus(a, 1, b))
        .orElseThrow();
  }

  /** The matrix that puts a displacement on the surface of a slide. */
  static double[][] projection(Piece piece, double time) {
    Variation flow = piece.variation();
    double[][] columns = Matrices.identity(piece.state(0).length);
    Arrays.setAll(columns, j -> flow.displacement(time, columns[j]));
    return Matrices.transpose(columns);
  }

  private List<Jump> jumps() {
    Piece first = cycle.pieces().get(0);
    if (cycle.crossings().isEmpty() && first.isSliding()) {
      // A cycle that slides all the way round loses at once what would leave its surface.
      return List.of(
          new Jump(SparseMatrix.of(Matrices.scaled(projection(first, 0), cycle.scale())), true));
    }
    return cycle.crossings().stream()
        .map(
            crossing ->
                new Jump(
                    SparseMatrix.of(Matrices.scaled(crossing.saltation().toArray(), cycle.scale())),
                    crossing.isSingular()))
        .toList();
  }

  /** The logarithm of the product; its real part is minus infinity if a multiplier is exactly 0. */
  Complex logarithm(Block block) {
    double sum = Arrays.stream(block.part(growth.get())).sum();
    boolean negative = false;
    for (Jump jump : jumps.get()) {
      double[][] part =
          IntStream.of(block.variables())
              .mapToObj(i -> block.part(jump.saltation().row(i)))
              .toArray(double[][]::new);
      double determinant = Matrices.determinant(part);
      boolean zero =
          jump.singular()
              && Math.abs(determinant) <= SINGULAR * Math.max(1, Matrices.largest(part));
      sum += zero ? Double.NEGATIVE_INFINITY : Math.log(Math.abs(determinant));
      negative ^= determinant < 0;
    }
    return new Complex(sum, negative ? Math.PI : 0);
  }
}
