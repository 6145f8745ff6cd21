package org.saltus.orbit;

import java.util.List;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.integration.Integrator;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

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
    return SolvedPiece.duration(pieces);
  }

  /** Whether every piece is exact to rounding. */
  boolean isExact() {
    return isExact(pieces);
  }

  public static boolean isExact(List<SolvedPiece> pieces) {
    return Lists.all(pieces, piece -> piece.integrator().kind() == Integrator.Kind.AFFINE);
  }

  /** The end less the start. */
  public double[] miss() {
    return Vectors.minus(end().regime().projected(end().x()), start());
  }

  /** How far the end is from the start. */
  double gap() {
    return Vectors.size(miss(), unit);
  }
}
