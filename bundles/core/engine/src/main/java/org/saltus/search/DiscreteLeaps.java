package org.saltus.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.flow.DiscreteMap;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;

/**
 * Leaps over the many laps in which discrete state creeps to its limit, as q += k (p - q) does for
 * a small k. The limit is a fixed point of the resets alone. The leaps are short, and the variables
 * run after each, so they lead where the trajectory would, or are given up.
 */
final class DiscreteLeaps {
  /** State that goes this share of its way in one lap needs no help. */
  private static final double FAST = 0.1;

  /** The way to the limit is taken in so many leaps. */
  private static final int LEAPS = 20;

  /** The most resets in a lap. */
  private static final int LONGEST_LAP = 200;

  /**
   * After a leap the variables run for so many laps, each of at most so many times the window's
   * steps.
   */
  private static final int LAPS = 6;

  private DiscreteLeaps() {}

  /**
   * Where the trajectory of these pieces is once its discrete state has settled, if that creeps.
   */
  static Optional<Position> beyond(List<SolvedPiece> window, Flow flow) {
    Position position = window.get(window.size() - 1).end();
    Model model = position.regime().model();
    DiscreteMap first = DiscreteMap.of(window).refrain(LONGEST_LAP).orElse(null);
    if (first == null || !creeps(first, model, position.regime().constants())) {
      return Optional.empty();
    }
    int steps = LAPS * (Extent.of(window).steps() + window.size());
    DiscreteMap lap = first;
    for (int left = LEAPS; left > 0; left--) {
      double[] p = position.regime().constants();
      double[] limit = lap.settled(model, p).orElse(null);
      if (limit == null) {
        return Optional.empty();
      }
      double[] landed = Vectors.plus(limit, 1 - 1.0 / left, Vectors.minus(p, limit));
      List<SolvedPiece> run =
          run(
              flow,
              flow.switchboard().start(position.x(), landed, false),
              LAPS * first.size(),
              steps);
      lap = DiscreteMap.of(run).refrain(first.size()).filter(first::hasResetsOf).orElse(null);
      if (lap == null) {
        return Optional.empty();
      }
      position = run.get(run.size() - 1).end();
    }
    return Optional.of(position);
  }

  private static boolean creeps(DiscreteMap lap, Model model, double[] p) {
    double[] next = lap.apply(model, p);
    return lap.settled(model, p)
        .filter(
            limit ->
                IntStream.range(0, p.length)
                    .anyMatch(
                        k ->
                            next[k] != p[k]
                                && Math.abs(next[k] - p[k]) < FAST * Math.abs(limit[k] - p[k])))
        .isPresent();
  }

  /** The pieces up to so many resets, or steps. */
  private static List<SolvedPiece> run(Flow flow, Position from, int resets, int steps) {
    List<SolvedPiece> pieces = new ArrayList<>();
    Position position = from;
    for (int fired = 0, room = steps;
        fired < resets && room > 0 && flow.elapsed() < Flow.FOREVER; ) {
      SolvedPiece piece = flow.advance(position, Flow.FOREVER, room, Flow.Stop.NEVER);
      pieces.add(piece);
      position = piece.end();
      fired += DiscreteMap.of(List.of(piece)).size();
      room -= piece.stepCount() + 1;
    }
    return pieces;
  }
}
