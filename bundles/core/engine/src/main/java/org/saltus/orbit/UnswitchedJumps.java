package org.saltus.orbit;

import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.model.Clock;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/**
 * Finds where the field jumps along a lap with no surface to say so. The linearised flow would miss
 * the saltation there, and a forced cycle shows that in no residual.
 */
final class UnswitchedJumps {
  /** An integrator gets over a jump only by a step far shorter than this share of the period. */
  private static final double SHORT = 1e-4;

  /** A change of a rate below this share of its size, or of its terms, moves no result. */
  private static final double NOTICEABLE = 1e-7;

  /**
   * Halving a step down to rounding leaves this share of a jump, and far less of anything
   * continuous.
   */
  private static final double REMAINING = 1e-2;

  private static final int HALVINGS = 60;

  private UnswitchedJumps() {}

  /** Refuses if a rate jumps inside a piece. */
  static void requireNone(SolvedPiece piece, double period, double[] scale) {
    Regime regime = piece.regime();
    if (regime.isSlowed() || regime.isSliding() || regime.isAffine(piece.knot(0))) {
      return;
    }
    for (int k = 0; k < piece.stepCount(); k++) {
      if (piece.time(k + 1) - piece.time(k) < SHORT * period) {
        examine(regime, piece.knot(k), piece.knot(k + 1), period, scale);
      }
    }
  }

  private static void examine(
      Regime regime, double[] from, double[] to, double period, double[] scale) {
    double[] first = regime.field(from);
    double[] change = Vectors.minus(regime.field(to), first);
    double[] halfway = Vectors.minus(regime.field(between(from, to)), first);
    for (int i = 0; i < change.length; i++) {
      // A smooth rate has made about half of its change half way.
      boolean lopsided = Math.abs(halfway[i] - change[i] / 2) > Math.abs(change[i]) / 4;
      if (lopsided
          && Math.abs(change[i]) > NOTICEABLE * (Math.abs(first[i]) + scale[i] / period)
          && jumps(regime, from, to, i, scale)) {
        throw new SaltusException(
            Reason.UNSUPPORTED,
            "The derivative of "
                + regime.model().declaration().variables().get(i)
                + " jumps at "
                + Numbers.brief(from)
                + ", where the equations have no switch, as tanh(1/u) does at u = 0. Write that"
                + " jump with sign, heav or if.");
      }
    }
  }

  private static boolean jumps(Regime regime, double[] from, double[] to, int i, double[] scale) {
    double[][] ends = {from, to};
    double[] rates = {regime.field(from)[i], regime.field(to)[i]};
    double whole = Math.abs(rates[1] - rates[0]);
    for (int k = 0; k < HALVINGS && Math.abs(rates[1] - rates[0]) > REMAINING * whole; k++) {
      double[] middle = between(ends[0], ends[1]);
      double rate = regime.field(middle)[i];
      int nearer = Math.abs(rate - rates[0]) < Math.abs(rate - rates[1]) ? 0 : 1;
      ends[nearer] = middle;
      rates[nearer] = rate;
    }
    // What rounding the variables could explain is no jump.
    double rounding = Surfaces.SURFACE_ROUNDING * regime.jacobian(from).absoluteDot(i, scale);
    return Math.abs(rates[1] - rates[0]) > Math.max(REMAINING * whole, rounding);
  }

  private static double[] between(double[] a, double[] b) {
    return Vectors.plus(a, 0.5, Vectors.minus(b, a));
  }

  /**
   * A warning if the field is not the same a whole turn further on, for an angle that this piece
   * wraps.
   */
  static Optional<String> aperiodicAngle(SolvedPiece piece, double[] scale) {
    Model model = piece.regime().model();
    double[] p = piece.regime().constants();
    for (SurfaceCrossing crossing :
        Lists.filter(piece.crossings(), each -> !each.firings().isEmpty() && !each.resets())) {
      double[] turn = Vectors.minus(crossing.after().x(), crossing.before().x());
      int angle = IntStream.range(0, turn.length).filter(i -> turn[i] != 0).findFirst().orElse(-1);
      if (angle < 0 || model.declaration().variables().get(angle).equals(Clock.NAME)) {

        continue;
      }
      double[] x = piece.at(piece.from() + (Math.sqrt(0.5) * piece.duration()));
      double[] here = field(model, x, p);
      double[] there = field(model, Vectors.plus(x, 1, turn), p);
      if (Vectors.distance(here, there, scale) > NOTICEABLE * Vectors.size(here, scale)) {
        String name = model.declaration().variables().get(angle);
        return Optional.of(
            "The equations are not periodic in the angle "
                + name
                + ", so they jump as it wraps. They are solved with "
                + name
                + " kept from 0 to "
                + Numbers.brief(Math.abs(turn[angle]))
                + ".");
      }
    }
    return Optional.empty();
  }

  private static double[] field(Model model, double[] x, double[] p) {
    double[] field = new double[x.length];
    model.field(Modes.at(model, x, p)).evaluate(x, p, field);
    return field;
  }
}
