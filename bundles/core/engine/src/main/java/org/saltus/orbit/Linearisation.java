package org.saltus.orbit;

import java.util.ArrayList;
import java.util.List;
import org.saltus.SparseMatrix;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Position;
import org.saltus.flow.Saltation;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Budget;

/**
 * The factors of a lap's monodromy, which carry vectors round it either way without being
 * multiplied out.
 */
final class Linearisation {
  final Lap lap;
  final PoincareSection section;
  final double tolerance;

  /** The field at the end of the lap. */
  final double[] field;

  private final Budget budget;
  private final List<Adjoint> flows;

  /** What follows each piece. */
  private final List<SparseMatrix> jumps = new ArrayList<>();

  private final SparseMatrix ontoSlide;

  Linearisation(
      PreparedOscillator oscillator,
      Lap lap,
      PoincareSection section,
      double tolerance,
      Budget budget) {
    this.lap = lap;
    this.section = section;
    this.tolerance = tolerance;
    this.budget = budget;
    Position end = lap.end();
    field = end.regime().field(end.x());
    flows = lap.pieces().stream().map(piece -> oscillator.adjoint(piece, tolerance)).toList();
    lap.pieces()
        .forEach(piece -> jumps.add(Saltation.of(piece.crossings(), oscillator.scale().size())));
    ontoSlide =
        end.regime().isSliding()
            ? SparseMatrix.of(end.regime().projection(end.x()))
            : SparseMatrix.identity(field.length);
  }

  /** M, as the product of each piece's own propagator, which is accurate whatever the others do. */
  double[][] matrix() {
    budget.spend(Adjoint.cost(lap.pieces(), field.length));
    double[][] columns = Matrices.identity(field.length);
    for (int k = 0; k < flows.size(); k++) {
      columns =
          each(
              jumps.get(k),
              Matrices.product(columns, Matrices.transpose(flows.get(k).propagator())),
              false);
    }
    return Matrices.transpose(each(ontoSlide, columns, false));
  }

  /** M v for each v. */
  double[][] pushed(double[][] displacements) {
    budget.spend(Adjoint.cost(lap.pieces(), displacements.length));
    double[][] vectors = displacements;
    for (int k = 0; k < flows.size(); k++) {
      vectors = each(jumps.get(k), flows.get(k).pushed(vectors), false);
    }
    return each(ontoSlide, vectors, false);
  }

  /** Mᵀ z for each z. */
  double[][] pulled(double[][] adjoints) {
    budget.spend(Adjoint.cost(lap.pieces(), adjoints.length));
    double[][] vectors = each(ontoSlide, adjoints, true);
    for (int k = flows.size() - 1; k >= 0; k--) {
      vectors = flows.get(k).pulled(each(jumps.get(k), vectors, true));
    }
    return vectors;
  }

  /** A displacement, moved along the flow into the section. */
  double[] inSection(double[] displacement) {
    return section.projected(displacement, field);
  }

  /** The transpose of that: an adjoint, less the multiple of the normal that leaves F·z = 0. */
  double[] acrossFlow(double[] adjoint) {
    return Vectors.plus(
        adjoint,
        -Vectors.dot(field, adjoint) / Vectors.dot(section.normal(), field),
        section.normal());
  }

  private static double[][] each(SparseMatrix matrix, double[][] vectors, boolean transposed) {
    double[][] images = new double[vectors.length][];
    for (int k = 0; k < images.length; k++) {
      images[k] =
          transposed
              ? Matrices.transposeTimes(matrix, vectors[k])
              : Matrices.times(matrix, vectors[k]);
    }
    return images;
  }
}
