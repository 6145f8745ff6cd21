package org.saltus.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.saltus.flow.DiscreteMap;
import org.saltus.flow.Extent;
import org.saltus.flow.Flow;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Surfaces;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.support.Modes;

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

  /**
   * Each leap is probed at so many points for a switch, and stops this share of it short of one.
   */
  private static final int PROBES = 1000;

  private static final double NEAR_SWITCH = 1e-12;

  /** Leaps stop at so many switches at most. */
  private static final int MOST_STOPS = 40;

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
    for (int left = LEAPS, spare = MOST_STOPS; left > 0; ) {
      double[] p = position.regime().constants();
      double[] limit = lap.settled(model, p).orElse(null);
      if (limit == null) {
        return Optional.empty();
      }
      double[] landed = Vectors.plus(limit, 1 - 1.0 / left, Vectors.minus(p, limit));
      double[] stop = beforeAnySwitch(position, landed);
      if (Arrays.equals(stop, landed)) {
        left--;
      } else if (spare-- == 0) {
        return Optional.empty();
      }
      List<SolvedPiece> run =
          run(
              flow,
              flow.switchboard().start(position.x(), stop, false),
              LAPS * first.size(),
              steps);
      lap = DiscreteMap.of(run).refrain(first.size()).filter(first::hasResetsOf).orElse(null);
      position = run.get(run.size() - 1).end();
      if (lap == null) {
        // The trajectory itself would have come here, if it stopped for a switch.
        return Arrays.equals(stop, landed) ? Optional.empty() : Optional.of(position);
      }
    }
    return Optional.of(position);
  }

  /** The constants on the way to these, just short of where they would turn a switch or a guard. */
  private static double[] beforeAnySwitch(Position from, double[] goal) {
    double[] p = from.regime().constants();
    DoubleFunction<double[]> along = share -> Vectors.plus(p, share, Vectors.minus(goal, p));
    Object first = conditions(from, p);
    for (int k = 1; k <= PROBES; k++) {
      double near = (k - 1.0) / PROBES;
      double far = (double) k / PROBES;
      if (!conditions(from, along.apply(far)).equals(first)) {
        return along.apply(
            Roots.within(
                    NEAR_SWITCH,
                    share -> conditions(from, along.apply(share)).equals(first) ? -1 : 1,
                    near,
                    -1,
                    far,
                    1)
                - 2 * NEAR_SWITCH);
      }
    }
    return goal;
  }

  /**
   * Which resets are armed, and the sides of the switches that only constants turn. One that the
   * variables move too has a side in every lap.
   */
  private static Object conditions(Position at, double[] p) {
    Model model = at.regime().model();
    Mode mode = Modes.at(model, at.x(), p);
    Surfaces surfaces = new Surfaces(model, mode, at.x(), p, at.x());
    return IntStream.range(0, model.switches().size())
        .mapToObj(
            j ->
                List.of(
                    Vectors.largest(surfaces.gradient(j)) == 0 ? mode.side(j) : 0L,
                    model.isArmed(j, mode, p)))
        .toList();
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
