package org.saltus.flow.simulation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.saltus.flow.SolvedPiece;

/**
 * The pieces of a simulation, and the memory that they take. Of a long outline it keeps the steps
 * that hold a sample, and between them the highs and lows of each variable.
 */
final class KeptPieces {
  /** An outline keeps this many steps whole, which is more than a picture can tell apart. */
  private static final int WHOLE_STEPS = 30_000;

  /** The corners of a whole outline, beyond a few for each piece. */
  private static final int CORNERS = 200_000;

  /** The memory of a piece and of a chord, in that of a step. */
  private static final double PIECE = 4;

  private static final double CHORD = 0.125;

  private final List<SolvedPiece> pieces = new ArrayList<>();
  private final int room;
  private final double duration;
  private final int samples;
  private double used;
  private double elapsed;
  private boolean outlined;
  private boolean coarse;

  /** With room for so many steps, and samples over this duration. With no samples, all is kept. */
  KeptPieces(int room, double duration, int samples) {
    this.room = room;
    this.duration = duration;
    this.samples = samples;
  }

  /** Takes the next piece, and says whether there is room for it. */
  boolean add(SolvedPiece piece) {
    if (samples == 0 || used < Math.min(WHOLE_STEPS, room / 4) || piece.stepCount() <= 2) {
      pieces.add(piece);
      used += PIECE + piece.stepCount();
    } else {
      BitSet exact = exactSteps(piece);
      SolvedPiece outline = piece.outlined(exact, corners(piece));
      pieces.add(outline);
      used += PIECE + exact.cardinality() + CHORD * outline.stepCount();
      outlined = true;
      coarse |= outline.stepCount() < piece.stepCount();
    }
    elapsed += piece.duration();
    return used <= room;
  }

  /** The steps that hold a sample, and those too long for a chord. */
  private BitSet exactSteps(SolvedPiece piece) {
    BitSet exact = new BitSet();
    double rate = samples / duration;
    for (int k = 0; k < piece.stepCount(); k++) {
      double from = (elapsed + (piece.time(k) - piece.from())) * rate;
      double to = (elapsed + (piece.time(k + 1) - piece.from())) * rate;
      exact.set(k, Math.floor(to) >= from || piece.isLong(k));
    }
    return exact;
  }

  /** The knots at which a variable is highest or lowest, in each of the piece's share of parts. */
  private BitSet corners(SolvedPiece piece) {
    int n = piece.knot(0).length;
    int steps = piece.stepCount();
    double share = Math.min(CORNERS, 2.0 * room) * piece.duration() / duration;
    int width = (int) Math.max(1, Math.min(steps, Math.ceil(2.0 * n * steps / share)));
    BitSet corners = new BitSet();
    if (share >= steps) {
      corners.set(0, steps);
      return corners;
    }
    for (int from = 0; from < steps; from += width) {
      for (int i = 0; i < n; i++) {
        int low = from;
        int high = from;
        for (int k = from; k < Math.min(steps, from + width); k++) {
          low = piece.knot(k)[i] < piece.knot(low)[i] ? k : low;
          high = piece.knot(k)[i] > piece.knot(high)[i] ? k : high;
        }
        corners.set(low);
        corners.set(high);
      }
    }
    return corners;
  }

  List<SolvedPiece> pieces() {
    return pieces;
  }

  /** Whether any step was dropped. */
  boolean isOutlined() {
    return outlined;
  }

  /** A warning, if the chords cut corners. */
  Stream<String> warnings() {
    return coarse
        ? Stream.of(
            "A picture of so long a run joins highs and lows by straight lines. For the true shape,"
                + " ask for a shorter --time. Samples and crossings are exact.")
        : Stream.empty();
  }
}
