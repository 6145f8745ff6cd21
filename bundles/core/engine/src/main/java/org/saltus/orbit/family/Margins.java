package org.saltus.orbit.family;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.saltus.flow.Boundary;
import org.saltus.flow.Gauges;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/**
 * How far a chain is from breaking its sequence, in each way that it can. Where one way occurs
 * several times in a lap, the nearest counts.
 */
final class Margins {
  /** Each step is looked at in this many parts, since an exact one may be long. */
  private static final int PARTS = 4;

  private final Chain chain;
  private final Map<Object, Double> least = new LinkedHashMap<>();

  private Margins(Chain chain) {
    this.chain = chain;
  }

  static Map<Object, Double> of(Chain chain) {
    Margins margins = new Margins(chain);
    int count = chain.legs().size();
    int[] ends = IntStream.range(0, count).filter(k -> !chain.leg(k).events().isEmpty()).toArray();
    if (ends.length == 0) {
      margins.touches(Lists.joined(chain.pieces(), chain.pieces()));
    }
    for (int e = 0; e < ends.length; e++) {
      int before = e == 0 ? ends[ends.length - 1] - count : ends[e - 1];
      Leg stretch =
          IntStream.rangeClosed(before + 1, ends[e])
              .mapToObj(chain::leg)
              .reduce(Leg::then)
              .orElseThrow();
      margins.between(chain.leg(before).events().get(0).boundary(), stretch);
    }
    return margins.least;
  }

  private void note(double margin, Object... place) {
    least.merge(List.of(place), margin, Math::min);
  }

  /**
   * The stretch between two events may vanish, come to its own surface with no speed, or be at
   * another at either end.
   */
  private void between(Boundary entry, Leg stretch) {
    Boundary exit = stretch.events().get(0).boundary();
    note(stretch.duration() / chain.period(), "duration", entry, exit);
    note(Validity.approach(stretch.arrival(), exit, chain.scale()), "speed", exit);
    Regime regime = stretch.start().regime();
    for (Boundary boundary : regime.boundaries()) {
      note(gauge(stretch.start(), boundary), "after", entry, boundary);
      note(gauge(stretch.arrival(), boundary), "before", exit, boundary);
    }
    touches(stretch.pieces());
  }

  private double gauge(Position at, Boundary boundary) {
    return chain.family().wraps.ignores(boundary.index())
        ? 1
        : Gauges.of(at, boundary)
            / (boundary.isLiftOff()
                ? 1
                : Vectors.absoluteDot(Gauges.gradient(at, boundary, chain.scale()), chain.scale()));
  }

  /** The least of each gauge wherever it falls and rises again along some pieces of one regime. */
  private void touches(List<SolvedPiece> pieces) {
    double[] starts = new double[pieces.size()];
    Arrays.setAll(starts, k -> k == 0 ? 0 : starts[k - 1] + pieces.get(k - 1).duration());
    double[] times =
        IntStream.range(0, starts.length)
            .boxed()
            .flatMapToDouble(
                k -> {
                  SolvedPiece piece = pieces.get(k);
                  return IntStream.range(0, PARTS * piece.stepCount())
                      .mapToDouble(
                          part ->
                              starts[k]
                                  - piece.from()
                                  + piece.time(part / PARTS)
                                  + (piece.time(part / PARTS + 1) - piece.time(part / PARTS))
                                      * (part % PARTS)
                                      / PARTS);
                })
            .toArray();
    DoubleFunction<Position> path =
        time -> {
          int k = Math.max(0, Vectors.interval(starts, time));
          return new Position(
              pieces.get(k).at(pieces.get(k).from() + (time - starts[k])), pieces.get(k).regime());
        };
    List<Position> samples = Arrays.stream(times).mapToObj(path).toList();
    for (Boundary boundary : pieces.get(0).regime().boundaries()) {
      double[] gauges = Lists.numbers(samples, at -> Gauges.of(at, boundary));
      for (int k = 1; k + 1 < times.length; k++) {
        if (gauges[k] < gauges[k - 1] && gauges[k] <= gauges[k + 1]) {
          note(
              gauge(
                  path.apply(
                      Roots.least(
                          time -> Gauges.of(path.apply(time), boundary),
                          times[k - 1],
                          times[k + 1])),
                  boundary),
              "touch",
              boundary);
        }
      }
    }
  }
}
