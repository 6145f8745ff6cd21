package org.saltus.orbit.family;

import java.util.BitSet;
import org.saltus.numerics.Matrices;

/**
 * What a leg does to small displacements.
 *
 * @param matrix the derivative of its arrival by its start, at a fixed duration
 * @param growth the most by which it magnifies an error made anywhere along it. That may be huge
 *     though the matrix is not, as on a canard
 */
record Propagator(double[][] matrix, double growth) {
  /** The propagator of a leg of a chain, to this tolerance. */
  static Propagator of(Chain chain, Leg leg, double tolerance) {
    double[] unit = chain.unit(leg);
    double[] end = leg.arrival().x();
    double[][] matrix = leg.arrival().regime().projection(end);
    double atOnce = Matrices.largest(Matrices.scaled(matrix, unit));
    double[] growth = {0};
    for (int k = leg.pieces().size() - 1; k >= 0; k--) {
      // A variable in a deep dip keeps its relative accuracy, so its growth out of it magnifies
      // nothing.
      BitSet small = leg.pieces().get(k).control().small();
      matrix =
          chain
              .oscillator()
              .adjoint(leg.pieces().get(k), tolerance)
              .pulled(
                  matrix,
                  rows -> {
                    for (int entry = 0; entry < rows.length; entry++) {
                      int j = entry % unit.length;
                      growth[0] =
                          small.get(j)
                              ? growth[0]
                              : Math.max(
                                  growth[0],
                                  Math.abs(rows[entry]) * unit[j] / unit[entry / unit.length]);
                    }
                  });
    }
    return new Propagator(matrix, growth[0] / Math.max(1, atOnce));
  }

  /** That of this leg and the next together, given the units of the next. */
  Propagator then(Propagator next, double[] unit) {
    return new Propagator(
        Matrices.product(next.matrix, matrix),
        Math.max(next.growth, growth * Matrices.largest(Matrices.scaled(next.matrix, unit))));
  }
}
