package org.saltus.floquet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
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
  /** The trace is as smooth as the state, and this rule is of a higher order than any step. */
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(8, 0, 1);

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
      for (int point = 0; point < RULE.getNumberOfPoints() && width > 0; point++) {
        SparseMatrix matrix = flow.matrix(knots[k - 1] + RULE.getPoint(point) * width);
        for (int i = 0; i < sums.length; i++) {
          sums[i] += width * RULE.getWeight(point) * matrix.get(i, i);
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
