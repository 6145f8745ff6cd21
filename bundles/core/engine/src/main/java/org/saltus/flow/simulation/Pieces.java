package org.saltus.flow.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.flow.Extent;
import org.saltus.flow.SolvedPiece;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/** Solved pieces, shown as the pieces and crossings of the API. */
public final class Pieces {
  private final List<Piece> pieces = new ArrayList<>();
  private final List<Crossing> crossings = new ArrayList<>();
  private final List<SolvedPiece> solved;
  private final double[] starts;

  /** The pieces of these solved. If they are {@code closed}, the end of the last is time 0. */
  public Pieces(PreparedOscillator oscillator, List<SolvedPiece> solved, boolean closed) {
    starts = new double[solved.size()];
    double time = 0;
    for (SolvedPiece part : solved) {
      boolean wraps = closed && pieces.size() == solved.size() - 1;
      Piece piece = new PieceView(part, time, wraps ? 0 : time + part.duration(), oscillator);
      starts[pieces.size()] = time;
      pieces.add(piece);
      piece.exit().ifPresent(crossing -> crossings.add(wraps ? 0 : crossings.size(), crossing));
      time += part.duration();
    }
    this.solved = solved;
  }

  /**
   * The same solved, but with crossings that are no further apart than {@code tolerance} made one
   * event.
   */
  public static List<SolvedPiece> merged(
      List<SolvedPiece> solved, double[] scale, double tolerance) {
    List<SolvedPiece> merged = new ArrayList<>();
    for (SolvedPiece part : solved) {
      SolvedPiece previous = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (previous != null
          && !previous.crossings().isEmpty()
          && !part.crossings().isEmpty()
          && part.stepCount() <= 2
          && Vectors.size(Extent.of(List.of(part)).range(), scale) <= tolerance
          && Vectors.distance(part.at(part.duration() / 2), part.knot(0), scale) <= tolerance) {
        merged.set(
            merged.size() - 1,
            previous.endedBy(
                Stream.concat(previous.crossings().stream(), part.crossings().stream()).toList()));
      } else {
        merged.add(part);
      }
    }
    return merged;
  }

  /** The pieces. */
  public List<Piece> pieces() {
    return Collections.unmodifiableList(pieces);
  }

  /** The crossings in order of time. */
  public List<Crossing> crossings() {
    return Collections.unmodifiableList(crossings);
  }

  /** The names of the integrators. */
  public List<String> integrators() {
    return List.copyOf(new TreeSet<>(Lists.map(solved, part -> part.integrator().name())));
  }

  /** The last piece that begins no later than this time. */
  public LimitCycle.Place locate(double time) {
    int index = Vectors.interval(starts, time);
    return new LimitCycle.Place(
        index, Math.max(0, Math.min(time - starts[index], pieces.get(index).duration())));
  }

  /** The state at a place. */
  public State stateAt(LimitCycle.Place place) {
    Piece piece = pieces.get(place.piece());
    return State.of(piece.state(place.time()), piece.discrete());
  }
}
