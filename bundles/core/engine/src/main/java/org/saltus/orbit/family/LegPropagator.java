package org.saltus.orbit.family;

import java.util.BitSet;
import org.saltus.numerics.Matrices;
import org.saltus.orbit.Factors;

/**
 * What a leg does to small displacements.
 *
 * @param matrix the derivative of its arrival by its start, at a fixed duration
 * @param growth the most by which it magnifies an error made anywhere along it. That may be huge
 *     though the matrix is not, as on a canard
 */
record LegPropagator(double[][] matrix, double growth) {
  /** The propagator of a leg of a chain, to this tolerance. */
  static LegPropagator of(Chain chain, Leg leg, double tolerance) {
    double[] unit = chain.unit(leg);
    double atOnce =
        Matrices.largest(
            Matrices.scaled(leg.arrival().regime().projection(leg.arrival().x()), unit));
    double[] growth = {0};
    double[][] matrix =
        Factors.of(chain.oscillator(), leg.pieces(), tolerance)
            .pulled(
                Matrices.identity(unit.length),
                (piece, rows) ->
                    growth[0] =
                        Math.max(growth[0], magnification(rows, unit, piece.control().small())));
    return new LegPropagator(matrix, growth[0] / Math.max(1, atOnce));
  }

  /**
   * The largest entry of a matrix, row after row in one array, in these units. A variable in a deep
   * dip keeps its relative accuracy, so its growth out of it magnifies nothing.
   */
  private static double magnification(double[] rows, double[] unit, BitSet small) {
    double largest = 0;
    for (int entry = 0; entry < rows.length; entry++) {
      int j = entry % unit.length;
      largest =
          small.get(j)
              ? largest
              : Math.max(largest, Math.abs(rows[entry]) * unit[j] / unit[entry / unit.length]);
    }
    return largest;
  }

  /** That of this leg and the next together, given the units of the next. */
  LegPropagator then(LegPropagator next, double[] unit) {
    return new LegPropagator(
        Matrices.product(next.matrix, matrix),
        Math.max(next.growth, growth * Matrices.largest(Matrices.scaled(next.matrix, unit))));
  }
}
