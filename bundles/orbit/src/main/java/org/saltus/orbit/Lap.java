package org.saltus.orbit;

import java.util.List;
import org.saltus.flow.Position;
import org.saltus.flow.Saltation;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.integration.Integrator;
import org.saltus.support.numeric.Matrices;
import org.saltus.support.numeric.Vectors;

/**
 * A trajectory from a section back to it.
 *
 * @param pieces its pieces
 * @param unit for each variable, what its error at the section is measured against
 */
public record Lap(List<SolvedPiece> pieces, double[] unit) {
  public double[] start() {
    return pieces.get(0).knot(0);
  }

  public Position end() {
    return pieces.get(pieces.size() - 1).end();
  }

  public double duration() {
    return pieces.stream().mapToDouble(SolvedPiece::duration).sum();
  }

  /** Whether every piece is exact to rounding. */
  boolean isExact() {
    return isExact(pieces);
  }

  static boolean isExact(List<SolvedPiece> pieces) {
    return pieces.stream().allMatch(piece -> piece.integrator().kind() == Integrator.Kind.AFFINE);
  }

  /** The end less the start, in the lap's units. */
  public double[] miss() {
    return Vectors.quotient(Vectors.minus(end().regime().projected(end().x()), start()), unit);
  }

  /** How far the end is from the start. */
  double gap() {
    return Vectors.largest(miss());
  }

  /** The derivative of the end by the start, at fixed time. */
  double[][] monodromy(PreparedOscillator oscillator, double tolerance) {
    double[][] product = Matrices.identity(unit.length);
    for (SolvedPiece piece : pieces) {
      product = Matrices.product(oscillator.adjoint(piece, tolerance).propagator(), product);
      if (!piece.crossings().isEmpty()) {
        product =
            Matrices.product(
                Saltation.of(piece.crossings(), oscillator.scale().size()).toArray(), product);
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

  /** The derivative of the return map: the monodromy, projected along the flow. */
  public double[][] returnMap(double[][] monodromy, Section section) {
    double[] field = end().regime().field(end().x());
    double[][] projection = Matrices.identity(unit.length);
    Matrices.addOuter(
        projection, -1 / Vectors.dot(section.normal(), field), field, section.normal());
    return Matrices.product(projection, monodromy);
  }

  /** A linear map at the section, in the lap's units. */
  public double[][] inUnits(double[][] map) {
    return Matrices.scaled(map, unit);
  }

  /** The section's normal, in the lap's units. */
  public double[] normal(Section section) {
    return Vectors.product(section.normal(), unit);
  }
}
