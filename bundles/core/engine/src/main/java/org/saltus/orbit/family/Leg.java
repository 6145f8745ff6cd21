package org.saltus.orbit.family;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.flow.Flow;
import org.saltus.flow.Gauges;
import org.saltus.flow.Position;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/**
 * A part of an orbit in one regime, from a node of its chain to an event or to the next node.
 *
 * @param node the node that it starts at
 * @param pieces its pieces, of which only the last may end in crossings
 */
record Leg(Node node, List<SolvedPiece> pieces) {
  /**
   * A node of a chain. It stays the same node as it moves along the family, until the mesh drops
   * it.
   */
  static final class Node {}

  /** The leg of these pieces, from a new node. */
  Leg(List<SolvedPiece> pieces) {
    this(new Node(), pieces);
  }

  /** A state that stays within this share of its scale of a surface has not left it. */
  private static final double ON_SURFACE = 1e-9;

  /**
   * It leaves with less than this share of its speed, or it has only dipped through the surface.
   */
  private static final double NO_SPEED = 1e-8;

  /** Leaving by a cubic, it moves along the surface by the cube root of that meanwhile. */
  private static final double LONGEST_RELEASE = 1e-3;

  /**
   * The same lap without its tangent releases. As a clamp or a diode lets go, the state leaves its
   * surface with no speed, so when it counts as beyond is mere rounding. Nothing changes there, so
   * that crossing joins the event before it.
   */
  static List<Leg> withoutReleases(List<Leg> lap, double[] scale) {
    List<Leg> legs = new ArrayList<>(lap);
    for (int k = legs.size() - 1; k >= 0 && legs.size() > 1; k--) {
      int previous = Math.floorMod(k - 1, legs.size());
      Leg before = legs.get(previous);
      if (!before.events().isEmpty() && legs.get(k).isRelease(scale)) {
        legs.set(previous, before.endedBy(Lists.joined(before.events(), legs.get(k).events())));
        legs.remove(k);
      }
    }
    return legs;
  }

  private boolean isRelease(double[] scale) {
    if (events().isEmpty() || events().get(0).boundary().isLiftOff()) {
      return false;
    }
    SurfaceCrossing crossing = events().get(0);
    double near =
        ON_SURFACE
            * Vectors.absoluteDot(Gauges.gradient(start(), crossing.boundary(), scale), scale);
    return crossing.saltation(scale).isSilent()
        && (Math.abs(Validity.approach(start(), crossing.boundary(), scale)) < NO_SPEED
            || Vectors.distance(start().x(), arrival().x(), scale) < Surfaces.SURFACE_ROUNDING)
        && pieces.stream()
            .flatMap(piece -> Stream.of(piece.knot(0), piece.at((piece.from() + piece.to()) / 2)))
            .allMatch(
                x ->
                    Math.abs(Gauges.of(new Position(x, start().regime()), crossing.boundary()))
                        < near)
        && Vectors.distance(start().x(), arrival().x(), scale) < LONGEST_RELEASE;
  }

  /** The same leg, ended by these events as they act on its arrival. */
  private Leg endedBy(List<SurfaceCrossing> events) {
    List<SurfaceCrossing> replayed = new ArrayList<>();
    Position position = arrival();
    for (SurfaceCrossing event : events) {
      replayed.add(event.replayed(position));
      position = replayed.get(replayed.size() - 1).after();
    }
    List<SolvedPiece> ended = new ArrayList<>(pieces);
    ended.add(ended.remove(ended.size() - 1).endedBy(replayed));
    return new Leg(node, ended);
  }

  /** These pieces as legs, cut at each event. */
  static List<Leg> of(List<SolvedPiece> pieces) {
    List<Leg> legs = new ArrayList<>();
    int first = 0;
    for (int k = 0; k < pieces.size(); k++) {
      if (!pieces.get(k).crossings().isEmpty() || k == pieces.size() - 1) {
        legs.add(new Leg(pieces.subList(first, k + 1)));
        first = k + 1;
      }
    }
    return legs;
  }

  /** The parts of these pieces between two times, with the crossings up to the second. */
  static List<SolvedPiece> between(List<SolvedPiece> pieces, double from, double to) {
    List<SolvedPiece> parts = new ArrayList<>();
    double start = 0;
    for (SolvedPiece piece : pieces) {
      double end = start + piece.duration();
      if (end > from && start < to) {
        SolvedPiece part = end > to ? piece.cutAt(piece.from() + (to - start)).get(0) : piece;
        parts.add(start < from ? part.cutAt(piece.from() + (from - start)).get(1) : part);
      }
      start = end;
    }
    return parts;
  }

  Position start() {
    return new Position(pieces.get(0).knot(0), pieces.get(0).regime());
  }

  /** Where it arrives, before any event. */
  Position arrival() {
    SolvedPiece last = pieces.get(pieces.size() - 1);
    return new Position(last.regime().projected(last.knot(last.stepCount())), last.regime());
  }

  /** Where the next leg should start. */
  Position end() {
    return events().isEmpty() ? arrival() : events().get(events().size() - 1).after();
  }

  List<SurfaceCrossing> events() {
    return pieces.get(pieces.size() - 1).crossings();
  }

  double duration() {
    return SolvedPiece.duration(pieces);
  }

  int steps() {
    return pieces.stream().mapToInt(SolvedPiece::stepCount).sum();
  }

  Leg then(Leg next) {
    return new Leg(node, Stream.concat(pieces.stream(), next.pieces.stream()).toList());
  }

  /** The gauge of its event at the arrival, which is zero on a true orbit. */
  double overshoot() {
    return events().isEmpty() ? 0 : Gauges.of(arrival(), events().get(0).boundary());
  }

  /**
   * The leg with the same events, from another start and for another time; empty if it goes astray.
   */
  Optional<Leg> flown(Flow flow, Position from, double duration, int mostSteps) {
    List<SolvedPiece> flown = new ArrayList<>();
    Position position = from;
    int room = mostSteps;
    for (double remaining = duration; remaining > 0; ) {
      SolvedPiece piece = flow.advance(position, remaining, room, Flow.Stop.LOCKED);
      room -= piece.stepCount() + 1;
      if (room <= 0 || !piece.crossings().isEmpty()) {
        return Optional.empty();
      }
      flown.add(piece);
      position = piece.end();
      remaining -= piece.duration();
    }
    return Optional.of(new Leg(node, flown).endedBy(events()));
  }
}
