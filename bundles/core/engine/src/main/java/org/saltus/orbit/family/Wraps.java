package org.saltus.orbit.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.saltus.cycle.Simulator;
import org.saltus.flow.Boundary;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Splitter;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.model.Switching;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;
import org.saltus.support.Modes;

/**
 * Keeps the wrap of an angle from being an event of a chain. The equations do not notice it, yet it
 * would be a border each time that it passed another event, and symmetry often puts a fold just
 * there. So a chain lets an angle run out of its range, and wraps it at its next event.
 */
final class Wraps {
  /** Fields a turn apart that differ by less than this share are the same. */
  private static final double PERIODIC = 1e-9;

  /**
   * The angles that may leave their ranges: those in which the equations and their modes repeat.
   */
  private final List<Angle> free = new ArrayList<>();

  /** An angle, with the index of the switch that wraps it. */
  private record Angle(int variable, int index) {}

  /** A piece, with the whole turns that are to be added to each variable along it. */
  private record Part(SolvedPiece piece, double[] turns) {}

  /** The wraps of the model of a lap. */
  Wraps(PreparedOscillator oscillator, List<SolvedPiece> lap) {
    Model model = oscillator.model();
    int first = model.switches().size() - oscillator.angles().size();
    Position start = new Position(lap.get(0).knot(0), lap.get(0).regime());
    for (int j = first; j < model.switches().size(); j++) {
      Angle angle = new Angle(Vectors.onlyNonzero(surfaces(start).gradient(j)), j);
      if (Lists.all(lap, piece -> repeats(angle, piece, oscillator.scale().size()))) {
        free.add(angle);
      }
    }
  }

  private static Surfaces surfaces(Position at) {
    Regime regime = at.regime();
    return new Surfaces(regime.model(), regime.mode(), at.x(), regime.constants(), at.x());
  }

  private static double period(Angle angle, Position at) {
    return 1 / surfaces(at).gradient(angle.index())[angle.variable()];
  }

  private static boolean repeats(Angle angle, SolvedPiece piece, double[] scale) {
    Regime regime = piece.regime();
    double[] x = piece.at(piece.from() + Math.sqrt(0.5) * piece.duration());
    long[] sides = Modes.at(regime.model(), x, regime.constants()).sides();
    for (int turn = -1; turn <= 1; turn += 2) {
      double[] turned = x.clone();
      turned[angle.variable()] += turn * period(angle, new Position(x, regime));
      long[] there = Modes.at(regime.model(), turned, regime.constants()).sides();
      boolean counted =
          IntStream.range(0, sides.length)
              .anyMatch(
                  j ->
                      regime.model().switches().get(j).kind() == Switch.Kind.FLOOR
                          && there[j] != sides[j]);
      if (counted
          || Vectors.distance(regime.field(x), regime.field(turned), scale)
              > PERIODIC * Vectors.size(regime.field(x), scale)) {
        return false;
      }
    }
    return true;
  }

  /** Whether this switch wraps an angle that may leave its range, so that it bounds no leg. */
  boolean ignores(int index) {
    return Lists.any(free, angle -> angle.index() == index);
  }

  /** The position with each such angle moved by whole turns, to be nearest to that of a point. */
  Position nearest(Position position, double[] near) {
    return new Position(
        Vectors.plus(position.x(), 1, shift(position, turns(position, near))), position.regime());
  }

  private double[] turns(Position from, double[] to) {
    double[] turns = new double[to.length];
    for (Angle angle : free) {
      int i = angle.variable();
      turns[i] = Math.rint((to[i] - from.x()[i]) / period(angle, from));
    }
    return turns;
  }

  private double[] shift(Position at, double[] turns) {
    double[] shift = new double[turns.length];
    free.forEach(angle -> shift[angle.variable()] = turns[angle.variable()] * period(angle, at));
    return shift;
  }

  /**
   * A lap, with each wrap put off until the next event. If it has none, its last wrap stays one.
   */
  List<SolvedPiece> postponed(List<SolvedPiece> lap) {
    int[] ends =
        IntStream.range(0, lap.size()).filter(k -> !events(lap.get(k)).isEmpty()).toArray();
    Optional<Integer> last = ends.length > 0 ? Optional.of(ends[ends.length - 1]) : lastWrap(lap);
    if (free.isEmpty() || last.isEmpty()) {
      return lap;
    }
    List<Part> parts = new ArrayList<>();
    double[] turns = new double[lap.get(0).knot(0).length];
    for (int k = 1; k <= lap.size(); k++) {
      SolvedPiece piece = lap.get((last.get() + k) % lap.size());
      parts.add(new Part(piece, turns));
      SolvedPiece next = lap.get((last.get() + k + 1) % lap.size());
      turns =
          events(piece).isEmpty()
              ? Vectors.plus(turns, 1, turns(start(next), piece.knot(piece.stepCount())))
              : new double[turns.length];
    }
    return joined(parts);
  }

  /** The piece that ends where the last angle that goes round does so: the time, if that is one. */
  private Optional<Integer> lastWrap(List<SolvedPiece> lap) {
    Comparator<Integer> byAngle =
        Comparator.comparingInt(k -> lap.get(k).crossings().get(0).boundary().index());
    double[] net = new double[lap.get(0).knot(0).length];
    for (int k = 0; k < lap.size(); k++) {
      SolvedPiece piece = lap.get(k);
      Vectors.add(
          net, 1, turns(start(lap.get((k + 1) % lap.size())), piece.knot(piece.stepCount())));
    }
    IntPredicate goesRound =
        k ->
            Lists.any(
                lap.get(k).crossings(),
                crossing ->
                    Lists.any(
                        free,
                        angle ->
                            angle.index() == crossing.boundary().index()
                                && net[angle.variable()] != 0));
    return IntStream.range(0, lap.size())
        .filter(goesRound)
        .boxed()
        .max(byAngle)
        .or(() -> Optional.of(lap.size() - 1));
  }

  /**
   * A lap of a chain as the flow gives it, with every angle in its range. Each piece of the lap
   * gives a list of pieces.
   */
  List<List<SolvedPiece>> restored(List<SolvedPiece> lap) {
    if (free.isEmpty()) {
      return Lists.map(lap, List::of);
    }
    List<List<Part>> parts = Lists.map(lap, this::withinRanges);
    List<SolvedPiece> all = joined(parts.stream().flatMap(List::stream).toList());
    List<List<SolvedPiece>> grouped = new ArrayList<>();
    int from = 0;
    for (List<Part> group : parts) {
      grouped.add(all.subList(from, from + group.size()));
      from += group.size();
    }
    return grouped;
  }

  /** Cuts a piece wherever an angle passes a whole turn. */
  private List<Part> withinRanges(SolvedPiece piece) {
    double[] periods = Lists.numbers(free, angle -> period(angle, start(piece)));
    Switching counting =
        new Switching() {
          @Override
          public List<Switch> switches() {
            return Collections.nCopies(free.size(), new Switch("turns", Switch.Kind.FLOOR));
          }

          @Override
          public SmoothMap switching(Mode mode) {
            return (x, p, h) -> Arrays.setAll(h, a -> x[free.get(a).variable()] / periods[a]);
          }
        };
    int n = piece.knot(0).length;
    Splitter splitter = new Splitter(counting, piece.regime().constants(), piece, n);
    List<Part> parts = new ArrayList<>();
    Mode mode = Modes.at(counting, piece.knot(0), piece.regime().constants());
    SolvedPiece rest = piece;
    for (int k = 0; k < piece.stepCount(); k++) {
      for (Simulator.Stretch stretch : splitter.split(piece.time(k), piece.time(k + 1))) {
        if (!stretch.mode().equals(mode)
            && stretch.from() > rest.from()
            && stretch.from() < rest.to()) {
          List<SolvedPiece> halves = rest.cutAt(stretch.from());
          parts.add(new Part(halves.get(0), turnsBack(mode, n)));
          rest = halves.get(1);
        }
        mode = stretch.mode();
      }
    }
    parts.add(new Part(rest, turnsBack(mode, n)));
    return parts;
  }

  private double[] turnsBack(Mode counts, int dimension) {
    double[] turns = new double[dimension];
    for (int a = 0; a < free.size(); a++) {
      turns[free.get(a).variable()] = (double) -counts.side(a);
    }
    return turns;
  }

  /** The parts of a lap, each moved by its turns, and ended by the wraps that lead to the next. */
  private List<SolvedPiece> joined(List<Part> parts) {
    List<SolvedPiece> moved =
        Lists.map(parts, part -> part.piece().translated(shift(start(part.piece()), part.turns())));
    List<SolvedPiece> lap = new ArrayList<>();
    for (SolvedPiece piece : moved) {
      List<SurfaceCrossing> crossings = new ArrayList<>();
      Position at = new Position(piece.knot(piece.stepCount()), piece.regime());
      for (SurfaceCrossing event : events(piece)) {
        List<SurfaceCrossing.Firing> others =
            Lists.filter(event.firings(), firing -> !ignores(firing.index()));
        crossings.add(
            new SurfaceCrossing(event.before(), event.boundary(), others, event.after())
                .replayed(at));
        at = crossings.get(crossings.size() - 1).after();
      }
      double[] turns = turns(at, moved.get((lap.size() + 1) % moved.size()).knot(0));
      // The angle that is wrapped first may be the event, and the time comes last among them.
      for (int a = free.size() - 1; a >= 0; a--) {
        if (turns[free.get(a).variable()] != 0) {
          crossings.add(wrap(free.get(a), (long) -turns[free.get(a).variable()], at));
          at = crossings.get(crossings.size() - 1).after();
        }
      }
      lap.add(piece.endedBy(crossings));
    }
    return lap;
  }

  private static SurfaceCrossing wrap(Angle angle, long turns, Position at) {
    Regime regime = at.regime();
    long[] beyond = regime.mode().sides();
    beyond[angle.index()] = turns;
    SurfaceCrossing.Firing firing =
        new SurfaceCrossing.Firing(
            regime.model(), angle.index(), Mode.of(beyond), at.x(), regime.constants());
    double level = surfaces(at).level(angle.index());
    Boundary boundary = new Boundary(angle.index(), level, Long.signum(turns), regime.mode(), -1);
    return new SurfaceCrossing(at, boundary, List.of(firing), at).replayed(at);
  }

  /** The crossings that end a piece, but for those that only wrap such an angle. */
  List<SurfaceCrossing> events(SolvedPiece piece) {
    return Lists.filter(piece.crossings(), crossing -> !isMere(crossing));
  }

  private boolean isMere(SurfaceCrossing crossing) {
    return ignores(crossing.boundary().index())
        && !crossing.resets()
        && crossing.before().regime().isLike(crossing.after().regime());
  }

  private static Position start(SolvedPiece piece) {
    return new Position(piece.knot(0), piece.regime());
  }
}
