package org.saltus.flow.simulation;

import java.util.List;
import java.util.stream.Stream;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.Surfaces;

/** A trajectory as it was simulated. */
final class SimulatedTrajectory implements Trajectory {
  private static final double ROUNDING = 1e-13;

  private final PreparedOscillator oscillator;
  private final Pieces pieces;
  private final double duration;
  private final List<String> remarks;

  SimulatedTrajectory(
      PreparedOscillator oscillator,
      List<SolvedPiece> solved,
      double duration,
      List<String> remarks) {
    this.oscillator = oscillator;
    this.remarks = remarks;
    this.duration = duration;
    pieces =
        new Pieces(
            oscillator,
            Pieces.merged(solved, oscillator.scale().size(), 16 * Surfaces.SURFACE_ROUNDING),
            false);
  }

  @Override
  public Oscillator oscillator() {
    return oscillator;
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
    return Stream.concat(oscillator.model().declaration().warnings().stream(), remarks.stream())
        .toList();
  }

  @Override
  public double duration() {
    return duration;
  }

  @Override
  public State stateAt(double time) {
    // A sample at the very time of an event must not come before it by rounding.
    LimitCycle.Place later = pieces.locate(time * (1 + ROUNDING));
    return pieces.stateAt(
        pieces().get(later.piece()).start() > time
            ? new LimitCycle.Place(later.piece(), 0)
            : pieces.locate(time));
  }
}
