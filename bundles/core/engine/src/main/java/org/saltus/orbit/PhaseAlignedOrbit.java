package org.saltus.orbit;

import java.util.ArrayList;
import java.util.List;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Section;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.Pieces;
import org.saltus.integration.Integrator;
import org.saltus.numerics.Vectors;
import org.saltus.support.Forcing;
import org.saltus.support.Lists;

/** A closed orbit as pieces that start at phase zero, with its adjoint. Immutable. */
final class PhaseAlignedOrbit {
  /** A stiff piece is cut where its speed has changed by this factor. */
  private static final double CHANGE_OF_PACE = 3;

  final ClosedOrbit orbit;
  final List<SolvedPiece> solved;
  final Pieces pieces;
  final Section section;
  final int anchor;
  final double period;
  final PeriodicAdjoint adjoint;

  PhaseAlignedOrbit(ClosedOrbit orbit, PhaseOrigin origin) {
    Timeline.Moment zero = origin.moment();
    section = origin.section();
    this.orbit = orbit;
    List<SolvedPiece> solved = new ArrayList<>(orbit.pieces());
    int first = zero.piece();
    if (zero.time() > solved.get(first).from()) {
      solved.addAll(first, solved.remove(first).cutAt(zero.time()));
      first++;
    }
    List<SolvedPiece> late = ofEvenPace(solved.subList(first, solved.size()));
    solved = Lists.joined(late, ofEvenPace(solved.subList(0, first)));
    this.solved = solved;
    anchor = late.size() % solved.size();
    pieces = new Pieces(orbit.oscillator(), solved, true);
    Piece last = pieces.pieces().get(solved.size() - 1);
    double lap = last.start() + last.duration();
    period =
        Forcing.period(orbit.oscillator())
            .map(forcing -> forcing * Math.rint(lap / forcing))
            .orElse(lap);
    adjoint =
        new PeriodicAdjoint(
            solved, pieces.pieces(), period, anchor, orbit.monodromy(), orbit.lap().unit());
  }

  private List<SolvedPiece> ofEvenPace(List<SolvedPiece> whole) {
    List<SolvedPiece> parts = new ArrayList<>();
    whole.forEach(part -> addInParts(part, parts));
    return parts;
  }

  /**
   * Adds a stiff piece in parts of even pace, between which the adjoint can restore its invariant.
   */
  private void addInParts(SolvedPiece part, List<SolvedPiece> parts) {
    parts.add(part);
    double pace = Double.NaN;
    for (int k = 0;
        k < part.stepCount() - 1 && part.integrator().kind() == Integrator.Kind.STIFF;
        k++) {
      double speed =
          Vectors.distance(part.knot(k), part.knot(k + 1), orbit.oscillator().scale().size())
              / (part.time(k + 1) - part.time(k));
      double change = Math.max(speed / pace, pace / speed);
      if (change > CHANGE_OF_PACE) {
        parts.addAll(parts.remove(parts.size() - 1).cutAt(part.time(k)));
      }
      pace = change <= CHANGE_OF_PACE ? pace : speed;
    }
  }
}
