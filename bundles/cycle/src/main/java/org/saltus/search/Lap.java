package org.saltus.search;

import java.util.List;
import org.saltus.flow.Adjoint;
import org.saltus.flow.Arc;
import org.saltus.flow.Position;
import org.saltus.flow.Saltation;
import org.saltus.integration.Integrator;
import org.saltus.support.numeric.Matrices;
import org.saltus.support.numeric.Vectors;

/**
 * A trajectory from a section back to it.
 *
 * @param arcs its arcs
 */
record Lap(List<Arc> arcs) {
  double[] start() {
    return arcs.get(0).knot(0);
  }

  Position end() {
    return arcs.get(arcs.size() - 1).end();
  }

  double duration() {
    return arcs.stream().mapToDouble(Arc::duration).sum();
  }

  /** Whether every arc is exact to rounding. */
  boolean isExact() {
    return arcs.stream().allMatch(arc -> arc.integrator().kind() == Integrator.Kind.AFFINE);
  }

  /** How far the end is from the start, as a share of the scale. */
  double gap(double[] scale) {
    return Vectors.distance(end().regime().projected(end().x()), start(), scale);
  }

  /** The derivative of the end by the start, at fixed time. */
  double[][] monodromy(double[] scale, double tolerance) {
    double[][] product = Matrices.identity(scale.length);
    for (Arc arc : arcs) {
      product = Matrices.product(new Adjoint(arc, scale, tolerance).propagator(), product);
      if (!arc.passages().isEmpty()) {
        product = Matrices.product(Saltation.of(arc.passages(), scale), product);
      }
    }
    return Matrices.product(end().regime().projection(end().x()), product);
  }

  /** The factor by which the monodromy stretches the field: 1 on a true cycle. */
  double trivialMultiplier(double[][] monodromy, Section section) {
    double[] field = end().regime().field(end().x());
    return Vectors.dot(section.normal(), Matrices.times(monodromy, field))
        / Vectors.dot(section.normal(), field);
  }

  /**
   * The derivative of the return map, in units of the scale: the monodromy, projected along the
   * flow.
   */
  double[][] returnMap(double[][] monodromy, Section section, double[] scale) {
    double[] field = end().regime().field(end().x());
    double[][] projection = Matrices.identity(scale.length);
    Matrices.addOuter(
        projection, -1 / Vectors.dot(section.normal(), field), field, section.normal());
    return Matrices.scaled(Matrices.product(projection, monodromy), scale);
  }
}
