package org.saltus.flow.simulation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.saltus.flow.Boundary;
import org.saltus.flow.Position;
import org.saltus.flow.Rest;
import org.saltus.flow.Rests;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Surfaces;
import org.saltus.numerics.Vectors;

/**
 * Whether a parameter would push the state over a surface that it rests on, as a refractory period
 * of 0 does.
 */
final class RestingParameter {
  /** Surfaces within this share of the scale are met. */
  private static final double ON = 1e-9;

  /** A sum below this share of its terms is zero. */
  private static final double CANCELLED = 1e-6;

  private RestingParameter() {}

  /**
   * Whether the state stays on its side along the piece and after its end, as a constant moves in
   * this direction.
   */
  static boolean keepsSide(
      SolvedPiece piece, @Nullable CrossingView exit, double[] scale, int index, int direction) {
    Position middle = new Position(piece.at((piece.from() + piece.to()) / 2), piece.regime());
    for (Boundary boundary : Rests.at(middle, scale, ON)) {
      Rest rest = new Rest(middle, boundary, scale, ON);
      double[] normal = rest.outwards();
      double push = direction * piece.regime().parameterRate(middle.x(), normal, index);
      double value = Math.abs(piece.regime().constants()[index]);
      if (rest.jumps()
          && push * (value > 0 ? value : 1) * piece.duration()
              > CANCELLED * Vectors.absoluteDot(normal, scale)) {
        return false;
      }
    }
    return exit == null
        || Rests.at(piece.end(), scale, ON).stream()
            .noneMatch(
                boundary -> landsBeyond(piece.end(), boundary, exit, scale, index, direction));
  }

  private static boolean landsBeyond(
      Position end,
      Boundary boundary,
      CrossingView exit,
      double[] scale,
      int index,
      int direction) {
    Rest rest = new Rest(end, boundary, scale, ON);
    double[] normal = rest.outwards();
    double[] shift = Arrays.copyOf(exit.parameterShift(index), scale.length);
    double[] motion = new double[end.regime().model().switches().size()];
    end.regime()
        .model()
        .switching(boundary.view())
        .parameterDerivative(end.x(), end.regime().constants(), index, motion);
    // A crossing that keeps a displacement across the surface keeps what followed the surface
    // earlier, too.
    double kept = Vectors.absoluteDot(exit.adjoint(normal), scale);
    double surface =
        kept > CANCELLED * Vectors.absoluteDot(normal, scale)
            ? 0
            : boundary.direction() * motion[boundary.index()];
    return rest.jumps()
        && direction * (Vectors.dot(normal, shift) + surface)
            > CANCELLED * (Vectors.absoluteDot(normal, shift) + Math.abs(surface))
                + Surfaces.SURFACE_ROUNDING
                    * Vectors.absoluteDot(normal, scale)
                    * Vectors.size(shift, scale);
  }
}
