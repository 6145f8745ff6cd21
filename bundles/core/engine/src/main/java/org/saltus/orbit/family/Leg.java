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
    List<SurfaceCrossing> replayed = new ArrayList<>();
    position = new Leg(flown).arrival();
    for (SurfaceCrossing event : events()) {
      replayed.add(event.replayed(position));
      position = replayed.get(replayed.size() - 1).after();
    }
    flown.add(flown.remove(flown.size() - 1).endedBy(replayed));
    return Optional.of(new Leg(node, flown));
  }
}
