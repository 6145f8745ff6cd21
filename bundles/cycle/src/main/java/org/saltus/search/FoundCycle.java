package org.saltus.search;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.saltus.Matrix;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.flow.Arc;
import org.saltus.integration.Integrator;
import org.saltus.orbit.Pieces;
import org.saltus.support.numeric.Phases;
import org.saltus.support.numeric.Vectors;

/** A closed orbit, turned so that it starts at phase zero. */
final class FoundCycle implements LimitCycle {
  private static final double CHANGE_OF_PACE = 3;

  private final ClosedOrbit orbit;
  private final Pieces pieces;
  private final int anchor;
  private final double period;

  FoundCycle(ClosedOrbit orbit, PhaseOrigin.Moment zero) {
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
    anchor = late.size() % arcs.size();
    pieces = new Pieces(orbit.oscillator(), arcs, true);
    Piece last = pieces.pieces().get(arcs.size() - 1);
    period = last.start() + last.duration();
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

  ClosedOrbit orbit() {
    return orbit;
  }

  @Override
  public Place locate(double phase) {
    double time = Phases.wrapped(phase) * period;
    Place place = pieces.locate(time);
    Place result = place;
    for (int index = place.piece(); index < pieces().size(); index++) {
      Piece piece = pieces().get(index);
      if (piece.start() + piece.duration() - time > Phases.AT_CROSSING * period) {
        break;
      }
      if (piece.exit().isPresent() || index == pieces().size() - 1) {
        result = new Place((index + 1) % pieces().size(), 0);
      }
    }
    return result;
  }

  @Override
  public State stateAt(double phase) {
    return pieces.stateAt(locate(phase));
  }

  @Override
  public Oscillator oscillator() {
    return orbit.oscillator();
  }

  @Override
  public List<Piece> pieces() {
    return pieces.pieces();
  }

  @Override
  public List<Crossing> crossings() {
    return pieces.crossings();
  }

  @Override
  public List<String> integrators() {
    return pieces.integrators();
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(
            oscillator().model().declaration().warnings().stream(), orbit.warnings().stream())
        .toList();
  }

  @Override
  public double period() {
    return period;
  }

  @Override
  public List<Multiplier> multipliers() {
    return orbit.multipliers();
  }

  @Override
  public int anchor() {
    return anchor;
  }

  @Override
  public Matrix monodromy() {
    return Matrix.of(orbit.monodromy());
  }

  @Override
  public double residual() {
    return orbit.gap();
  }

  @Override
  public double[] scale() {
    return orbit.oscillator().scale().size().clone();
  }
}
