package org.saltus.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.saltus.cycle.Piece;
import org.saltus.flow.Arc;
import org.saltus.flow.simulation.Pieces;
import org.saltus.integration.Integrator;
import org.saltus.support.Forcing;
import org.saltus.support.numeric.Vectors;

/** A closed orbit as pieces that start at phase zero, with its adjoint. Immutable. */
final class TurnedOrbit {
  private static final double CHANGE_OF_PACE = 3;

  final ClosedOrbit orbit;
  final List<Arc> arcs;
  final Pieces pieces;
  final int anchor;
  final double period;
  final PeriodicAdjoint adjoint;

  TurnedOrbit(ClosedOrbit orbit, PhaseOrigin.Moment zero) {
    this.orbit = orbit;
    List<Arc> arcs = new ArrayList<>(orbit.arcs());
    int first = zero.arc();
    if (zero.time() > arcs.get(first).from()) {
      arcs.addAll(first, arcs.remove(first).cutAt(zero.time()));
      first++;
    }
    List<Arc> late = arcs.subList(first, arcs.size()).stream().flatMap(this::ofEvenPace).toList();
    arcs =
        Stream.concat(late.stream(), arcs.subList(0, first).stream().flatMap(this::ofEvenPace))
            .toList();
    this.arcs = arcs;
    anchor = late.size() % arcs.size();
    pieces = new Pieces(orbit.oscillator(), arcs, true);
    Piece last = pieces.pieces().get(arcs.size() - 1);
    double lap = last.start() + last.duration();
    period =
        Forcing.period(orbit.oscillator())
            .map(forcing -> forcing * Math.rint(lap / forcing))
            .orElse(lap);
    adjoint =
        new PeriodicAdjoint(pieces.pieces(), period, anchor, orbit.monodromy(), orbit.lap().unit());
  }

  /** A stiff arc in parts of even pace, between which the adjoint can restore its invariant. */
  private Stream<Arc> ofEvenPace(Arc arc) {
    List<Arc> parts = new ArrayList<>(List.of(arc));
    double pace = Double.NaN;
    for (int k = 0;
        k < arc.stepCount() - 1 && arc.integrator().kind() == Integrator.Kind.STIFF;
        k++) {
      double speed =
          Vectors.distance(arc.knot(k), arc.knot(k + 1), orbit.oscillator().scale().size())
              / (arc.time(k + 1) - arc.time(k));
      double change = Math.max(speed / pace, pace / speed);
      if (change > CHANGE_OF_PACE) {
        parts.addAll(parts.remove(parts.size() - 1).cutAt(arc.time(k)));
      }
      pace = change <= CHANGE_OF_PACE ? pace : speed;
    }
    return parts.stream();
  }
}
