package org.saltus.orbit;

import java.util.ArrayList;
import java.util.List;
import org.saltus.flow.Extent;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.numerics.Vectors;

/**
 * A near repeat of a trajectory, from which shooting can start.
 *
 * @param section the section that it returns to
 * @param period the time that the return took
 * @param radius how near to its start a lap must come to count as closed, in the section's units
 * @param width the size of the lap, in the section's units
 * @param extent the box that holds the lap
 */
public record Recurrence(
    PoincareSection section, double period, double radius, double width, Extent extent) {
  /** A return within this share of the lap's size is worth shooting from. */
  private static final double NEAR = 0.03;

  /** Returns within this share are noted, as they could be mistaken for the right one. */
  static final double NOTED = 0.25;

  /** A longer return is worth trying only if it is this much nearer than every shorter one. */
  private static final double MUCH_NEARER = 0.2;

  /** Shooting is dear, so no more near repeats than this are tried in a window. */
  private static final int MOST_CANDIDATES = 3;

  /** The near repeats at the end of these pieces, the shortest first. */
  public static List<Recurrence> in(List<SolvedPiece> pieces, double[] unit) {
    int[] best = anchorStep(pieces, unit);
    if (best.length == 0) {
      return List.of();
    }
    SolvedPiece home = pieces.get(best[0]);
    double middle = (home.time(best[1]) + home.time(best[1] + 1)) / 2;
    double[] anchor = home.regime().projected(home.at(middle));
    PoincareSection section =
        new PoincareSection(
            new Position(anchor, home.regime()),
            Vectors.minus(home.knot(best[1] + 1), home.knot(best[1])),
            unit);
    List<Recurrence> found = new ArrayList<>();
    Extent extent = new Extent(anchor);
    extent.add(home.knot(best[1]), middle - home.time(best[1]));
    double nearest = Double.POSITIVE_INFINITY;
    for (int a = best[0]; a >= 0; a--) {
      SolvedPiece piece = pieces.get(a);
      for (int k = (a == best[0] ? best[1] : piece.stepCount()) - 1; k >= 0; k--) {
        extent.add(piece.knot(k), 0);
        extent.add(piece, k);
        double width = extent.width(unit);
        double time =
            section.crossing(
                piece.regime(),
                piece.step(k),
                piece.time(k + 1),
                piece.knot(k),
                piece.knot(k + 1),
                anchor,
                NOTED * width);
        double distance =
            Double.isNaN(time)
                ? Double.POSITIVE_INFINITY
                : Vectors.distance(piece.at(time), anchor, unit);
        if (distance < NEAR * width && distance < MUCH_NEARER * nearest) {
          found.add(
              new Recurrence(
                  section,
                  extent.duration() - (time - piece.time(k)),
                  Math.min(NOTED * width, nearest / 2),
                  width,
                  extent.copy()));
          if (found.size() == MOST_CANDIDATES) {
            return found;
          }
        }
        nearest = Math.min(nearest, distance);
      }
    }
    return found;
  }

  /**
   * The piece and step, in the later half, that is longest in both space and time: neither at a
   * saddle nor in a fast jump, where the cycle is badly conditioned. Later steps are preferred a
   * little.
   */
  private static int[] anchorStep(List<SolvedPiece> pieces, double[] unit) {
    int total = pieces.stream().mapToInt(SolvedPiece::stepCount).sum();
    int[] best = {};
    double bestScore = 0;
    int seen = 0;
    for (int a = 0; a < pieces.size(); a++) {
      SolvedPiece piece = pieces.get(a);
      for (int k = 0; k < piece.stepCount(); k++) {
        double lateness = (double) ++seen / total;
        double score =
            lateness < 0.5
                ? 0
                : lateness
                    * lateness
                    * Vectors.distance(piece.knot(k), piece.knot(k + 1), unit)
                    * (piece.time(k + 1) - piece.time(k));
        if (score > bestScore) {
          bestScore = score;
          best = new int[] {a, k};
        }
      }
    }
    return best;
  }

  /**
   * Whether the trajectory passed near the section on the way, as it does on a torus or in chaos.
   */
  public boolean hasNearMisses() {
    return radius < NOTED * width;
  }

  /** The return to a section of a lap like the one in this box, within this share of its size. */
  public static Recurrence around(PoincareSection section, Extent extent, double share) {
    double width = extent.width(section.unit());
    return new Recurrence(section, extent.duration(), share * width, width, extent);
  }

  /** The first return, after about this time, to the parallel section through another point. */
  Recurrence from(Position anchor, double time) {
    return new Recurrence(section.through(anchor), time, NOTED * width, width, extent);
  }
}
