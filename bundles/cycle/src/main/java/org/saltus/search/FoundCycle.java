package org.saltus.search;

import java.util.ArrayList;
import java.util.Collections;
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
import org.saltus.orbit.Pieces;
import org.saltus.support.numeric.Phases;

/** A closed orbit, turned so that it starts at phase zero. */
final class FoundCycle implements LimitCycle {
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
    Collections.rotate(arcs, -first);
    anchor = (arcs.size() - first) % arcs.size();
    pieces = new Pieces(orbit.oscillator(), arcs, true);
    Piece last = pieces.pieces().get(arcs.size() - 1);
    period = last.start() + last.duration();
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
