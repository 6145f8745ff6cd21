package org.saltus.orbit;

import java.util.Arrays;
import java.util.List;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.Piece;
import org.saltus.flow.Propagator;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.integration.Curve;
import org.saltus.numerics.Vectors;

/**
 * The periodic solution of the adjoint equation round a closed orbit, with F·z = 1/T. Immutable.
 */
final class PeriodicAdjoint {
  /** F·z is measured at about this many places in each piece, and at its ends. */
  private static final int PROBES = 16;

  /** A gap in z that is this many times the residual was hidden by the units. */
  private static final double HIDDEN = 1e3;

  /** Each correction gains the digits of one lap, so a variable of 1e-40 needs several. */
  private static final int MOST_CORRECTIONS = 6;

  private final List<Piece> pieces;
  private final double period;
  private final Curve[] curves;
  private final List<SolvedPiece> solved;
  private final Monodromy monodromy;
  private final int n;
  private final double residual;

  /**
   * Solves backwards from the start of the anchor piece, given the monodromy and the units there.
   * An unstable orbit magnifies errors that way too, so the solution starts afresh wherever the
   * monodromy knows it.
   */
  PeriodicAdjoint(
      List<SolvedPiece> solved,
      List<Piece> pieces,
      double period,
      int anchor,
      Monodromy monodromy,
      double[] unit) {
    this.solved = solved;
    this.monodromy = monodromy;
    this.pieces = pieces;
    this.period = period;
    n = unit.length;
    curves = new Curve[pieces.size()];
    double[] z = atAnchor(pieces.get(anchor));
    double worst = goRound(anchor, z, unit);
    // A tiny variable has a tiny unit, which hides noise in its z. Newton's method takes that out.
    for (int round = 0; round < MOST_CORRECTIONS; round++) {
      double[] returned = at(anchor, 0);
      double noise = HIDDEN * worst * Vectors.largest(returned);
      double[] miss =
          Arrays.stream(Vectors.minus(returned, z))
              .map(each -> Math.abs(each) > noise ? each : 0)
              .toArray();
      if (Vectors.largest(miss) == 0) {
        break;
      }
      double[] before = z;
      // Where the lap has forgotten more of the noise than a step's digits could, it is the better.
      z =
          worst * Vectors.largest(miss) > Vectors.largest(returned)
              ? returned
              : monodromy
                  .influence(miss)
                  .map(step -> Vectors.plus(before, 1, step))
                  .orElse(returned);
      worst = goRound(anchor, z, unit);
    }
    residual = worst;
  }

  /** Solves backwards for one lap, and gives the residual. */
  private double goRound(int anchor, double[] atAnchor, double[] unit) {
    double[] z = atAnchor;
    double corrected = 0;
    double normalization = 0;
    Propagator.Solution kept = null;
    for (int back = 1; back <= curves.length; back++) {
      int index = Math.floorMod(anchor - back, curves.length);
      Piece piece = pieces.get(index);
      Crossing exit = piece.exit().orElse(null);
      if (exit != null) {
        z = exit.adjoint(z);
      }
      double[] field = piece.field(piece.duration());
      double violation = violation(field, z);
      corrected = Math.max(corrected, Math.abs(violation));
      // A fast jump magnifies errors in F·z, so the invariant is restored, and what that took
      // counts as residual.
      double[] end = z.clone();
      Arrays.setAll(end, i -> end[i] * (1 - violation * Math.signum(field[i] * end[i])));
      z = exit == null ? end : z;
      SolvedPiece part = solved.get(index);
      if (kept == null || !part.sharesRunWith(solved.get((index + 1) % curves.length))) {
        kept = monodromy.adjointAlong(part, z).orElse(null);
      }
      curves[index] = kept == null ? piece.adjoint(z) : sinceStart(kept.curve(), part);
      normalization =
          Math.max(
              normalization,
              kept == null ? worstNormalization(index) : worstNormalization(part, kept));
      z = at(index, 0);
      double[] fresh = index == anchor ? z : monodromy.adjointAt(part).orElse(z);
      corrected =
          Math.max(
              corrected,
              Vectors.absoluteDot(Vectors.minus(fresh, z), unit) / Vectors.absoluteDot(z, unit));
      z = fresh;
    }
    double closure =
        Vectors.largest(Vectors.product(Vectors.minus(z, atAnchor), unit))
            / Vectors.largest(Vectors.product(atAnchor, unit));
    return Math.max(closure, Math.max(corrected, normalization));
  }

  private static Curve sinceStart(Curve onClock, SolvedPiece piece) {
    return (time, z) -> onClock.at(time >= piece.duration() ? piece.to() : piece.from() + time, z);
  }

  /** The solution on one piece. */
  Curve on(int piece) {
    return curves[piece];
  }

  /** Its value at this time since the piece began. */
  double[] at(int piece, double time) {
    double[] z = new double[n];
    curves[piece].at(time, z);
    return z;
  }

  /** The largest measured violation of periodicity and of F·z = 1/T. */
  double residual() {
    return residual;
  }

  /**
   * The left eigenvector of the monodromy matrix for the multiplier 1, scaled so that F·z = 1/T.
   */
  private double[] atAnchor(Piece piece) {
    double[] z =
        monodromy
            .unitVector()
            .orElseThrow(
                () ->
                    new SaltusException(
                        Reason.NOT_CONVERGED,
                        "The monodromy matrix has no clear unit eigenvector. Try a smaller"
                            + " --tolerance."));
    return Vectors.times(1 / (period * Vectors.dot(z, piece.field(0))), z);
  }

  /** How far F·z is from 1/T, as a share of the terms of that sum. */
  private double violation(double[] field, double[] z) {
    return (Vectors.dot(field, z) - 1 / period) / Vectors.absoluteDot(field, z);
  }

  private double worstNormalization(int index) {
    Piece piece = pieces.get(index);
    double worst = 0;
    for (double time : probes(solved.get(index))) {
      worst = Math.max(worst, Math.abs(violation(piece.field(time), at(index, time))));
    }
    return worst;
  }

  /** The same near those places, where a propagator's solution is known already. */
  private double worstNormalization(SolvedPiece piece, Propagator.Solution solution) {
    double worst = 0;
    double[] z = new double[n];
    for (double since : probes(piece)) {
      double time = Math.min(piece.to(), solution.nextKnown().applyAsDouble(piece.from() + since));
      solution.curve().at(time, z);
      Regime regime = piece.regime();
      worst =
          Math.max(worst, Math.abs(violation(regime.field(regime.projected(piece.at(time))), z)));
    }
    return worst;
  }

  /** The ends of a piece and the middles of some of its steps, as times since it began. */
  private static double[] probes(SolvedPiece piece) {
    int stride = Math.max(1, (piece.stepCount() + 1) / PROBES);
    double[] times = new double[Math.max(0, piece.stepCount() - 1) / stride + 2];
    for (int k = 1; k < times.length - 1; k++) {
      times[k] = (piece.time(k * stride) + piece.time(k * stride + 1)) / 2 - piece.from();
    }
    times[times.length - 1] = piece.duration();
    return times;
  }
}
