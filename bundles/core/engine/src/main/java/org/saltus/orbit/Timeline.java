package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.saltus.flow.Extent;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/** The pieces of one lap laid end to end, with the moments on them. */
final class Timeline {
  /** States that agree to this share of the scale are one. */
  static final double EQUAL = 1e-8;

  final List<SolvedPiece> pieces;
  final PreparedOscillator oscillator;
  final double period;
  private final double[] starts;

  /** A piece, and a time on its clock. The start of a piece is just after any crossing. */
  record Moment(int piece, double time) {}

  Timeline(ClosedOrbit orbit) {
    oscillator = orbit.oscillator();
    pieces = orbit.pieces();
    starts = new double[pieces.size() + 1];
    for (int a = 0; a < pieces.size(); a++) {
      starts[a + 1] = starts[a] + pieces.get(a).duration();
    }
    period = starts[pieces.size()];
  }

  /** The share of the lap that is over at a moment. */
  double phase(Moment moment) {
    return (starts[moment.piece()] + moment.time() - pieces.get(moment.piece()).from()) / period;
  }

  double[] state(Moment moment) {
    return pieces.get(moment.piece()).at(moment.time());
  }

  /** The piece before the one of this index; before the first comes the last. */
  SolvedPiece previous(int piece) {
    return pieces.get(Math.floorMod(piece - 1, pieces.size()));
  }

  /** The starts of the pieces whose indices pass a test. */
  List<Moment> starts(IntPredicate wanted) {
    List<Moment> moments = new ArrayList<>();
    for (int piece = 0; piece < pieces.size(); piece++) {
      if (wanted.test(piece)) {
        moments.add(start(piece));
      }
    }
    return moments;
  }

  private Moment start(int piece) {
    return new Moment(piece, pieces.get(piece).from());
  }

  /** Whether a moment is just after a crossing. */
  boolean isAtCrossing(Moment moment) {
    return moment.time() == pieces.get(moment.piece()).from()
        && !previous(moment.piece()).crossings().isEmpty();
  }

  /** The moment at a time on a piece, or the start of a piece if it is as good as there. */
  Moment snapped(int index, double time) {
    SolvedPiece piece = pieces.get(index);
    if (isAtKnot(piece, time, 0)) {
      return start(index);
    }
    return isAtKnot(piece, time, piece.stepCount())
        ? start((index + 1) % pieces.size())
        : new Moment(index, time);
  }

  private boolean isAtKnot(SolvedPiece piece, double time, int knot) {
    return Math.abs(time - piece.time(knot)) <= Phases.AT_CROSSING * period
        && Vectors.distance(piece.at(time), piece.knot(knot), oscillator.scale().size()) < EQUAL;
  }

  /** 1 if a variable is an angle that wraps round upwards at a moment, -1 if downwards, else 0. */
  int wrap(Moment moment, int variable) {
    String name = oscillator.model().declaration().variables().get(variable);
    if (!oscillator.angles().containsKey(name) || !isAtCrossing(moment)) {
      return 0;
    }
    SolvedPiece before = previous(moment.piece());
    double drop = before.knot(before.stepCount())[variable] - state(moment)[variable];
    return Math.abs(drop) > oscillator.scale().size()[variable] / 2 ? (int) Math.signum(drop) : 0;
  }

  /** How often a variable goes round in a lap; 0 unless it is an angle that rotates. */
  int turns(int variable) {
    return starts(piece -> true).stream().mapToInt(moment -> wrap(moment, variable)).sum();
  }

  /** Of some moments, the one that ends the longest wait. Ties go to the largest state. */
  Moment afterLongestWait(List<Moment> moments) {
    if (moments.size() == 1) {
      return moments.get(0);
    }
    List<Moment> ordered =
        moments.stream()
            .distinct()
            .sorted(Comparator.comparingInt(Moment::piece).thenComparingDouble(Moment::time))
            .toList();
    double[] phases = Lists.numbers(ordered, this::phase);
    double[] waits = new double[phases.length];
    Arrays.setAll(waits, i -> phases[i] - (i == 0 ? phases[phases.length - 1] - 1 : phases[i - 1]));
    double longest = Vectors.largest(waits);
    return withLargestState(
        IntStream.range(0, waits.length)
            .filter(i -> waits[i] >= longest - EQUAL)
            .mapToObj(ordered::get)
            .toList(),
        0);
  }

  /** Of some moments, the one at which a variable is largest. Ties go to the variables after it. */
  Moment withLargestState(List<Moment> moments, int first) {
    if (moments.size() == 1) {
      return moments.get(0);
    }
    List<Moment> best = moments;
    double[] range = Extent.of(pieces).range();
    for (int i = first; i < range.length && best.size() > 1; i++) {
      int variable = i;
      double largest =
          best.stream().mapToDouble(moment -> state(moment)[variable]).max().orElseThrow();
      double equal =
          EQUAL * range[i] + oscillator.settings().tolerance() * oscillator.scale().size()[i];
      best = Lists.filter(best, moment -> state(moment)[variable] >= largest - equal);
    }
    return best.get(0);
  }
}
