package org.saltus.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Mode;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;

/**
 * Ends impacts that pile up. A body that leaves a surface at the speed u, and is pulled back at the
 * rate a, rises by u²/2a and lands after 2u/a. If each impact keeps the share r of the speed, all
 * the rest take 2u/a(1 - r). Once they are too low to matter, the body is put at their limit: on
 * the surface, with no speed across it. A plastic impact is the case r = 0.
 */
final class PileUp {
  /** Bounces below this share of the scale are summed. That errs by about its 3/2 power. */
  private static final double LOWEST_BOUNCE = 1e-9;

  /**
   * With no contact to go on in, they are followed down to this share, which is just above
   * rounding.
   */
  private static final double LAST_BOUNCE = 1e-13;

  /** The step by which the pull is measured, as a share of the scale. */
  private static final double STEP = 1e-6;

  /**
   * So slow an impact moves the state by less than this share of its scale, unless it does more
   * than bounce.
   */
  private static final double GENTLE = 1e-2;

  private final Sides sides;
  private final Boundary boundary;
  private final int mostChanges;

  /** For an impact on a boundary, with the sides at the point that its reset gives. */
  PileUp(Sides sides, Boundary boundary, int mostChanges) {
    this.sides = sides;
    this.boundary = boundary;
    this.mostChanges = mostChanges;
  }

  /** The position after an impact or, if it ends a pile-up, the contact that follows. */
  Position after(Position impact, Position rebound) {
    Regime flight = rebound.regime();
    int j = boundary.index();
    Surfaces surfaces = sides.surfaces(flight.mode());
    if (boundary.isLiftOff() || !sides.isOn(j, flight.mode()) || surfaces.size(j) == 0) {
      return rebound;
    }
    double arriving = -speed(impact.regime(), impact.x());
    double leaving =
        surfaces.trend(j, flight.field(rebound.x())) == 0 ? 0 : speed(flight, rebound.x());
    double pull = pull(flight, rebound.x());
    double height = leaving * leaving / (2 * pull * surfaces.size(j));
    boolean low = leaving >= 0 && leaving < arriving && pull > 0 && height < LOWEST_BOUNCE;
    if (!low || Rests.holds(sides, j, flight.mode(), flight::field)) {
      return rebound;
    }
    double wait = 2 * leaving / pull / (1 - leaving / arriving);
    // Along the reset's own jump, which keeps whatever the impacts conserve.
    double[] jump = Vectors.minus(impact.x(), rebound.x());
    double[] limit = Vectors.plus(rebound.x(), leaving / (leaving + arriving), jump);
    double[] later = Vectors.plus(limit, 2 * wait, flight.field(limit));
    boolean lasts = Math.abs(pull(flight, later) - pull) < pull / 2;
    return lasts && (leaving == 0 || Vectors.size(jump, sides.scale()) < GENTLE)
        ? contact(impact, rebound, limit, height)
        : rebound;
  }

  /** The speed away from the surface, on the side that the body came from. */
  private double speed(Regime regime, double[] x) {
    return -boundary.direction()
        * Vectors.dot(
            sides.at(x, regime.constants()).surfaces(regime.mode()).gradient(boundary.index()),
            regime.field(x));
  }

  /** The acceleration back towards the surface. */
  private double pull(Regime regime, double[] x) {
    double[] field = regime.field(x);
    double time = STEP / Vectors.size(field, sides.scale());
    return (speed(regime, x) - speed(regime, Vectors.plus(x, time, field))) / time;
  }

  private Position contact(Position impact, Position rebound, double[] limit, double height) {
    Sides there = sides.at(limit, sides.constants());
    Mode hint = rebound.regime().mode();
    // The body is on the surface, and past it as far as the reset goes, so that it fires no more.
    List<Sides.Rule> rules = List.of(there.rule(boundary));
    Regime resting = new Departure(there).from(there.mode(hint, rules), mostChanges, new BitSet());
    boolean counts =
        !Arrays.equals(rebound.x(), limit)
            && !Arrays.equals(impact.regime().discrete(), rebound.regime().discrete());
    if (Rests.holds(there, boundary.index(), resting.mode(), resting::field) && !counts) {
      return new Position(resting.projected(limit), resting);
    }
    if (height > LAST_BOUNCE) {
      return rebound;
    }
    throw new SaltusException(
        Reason.ZENO,
        "Impacts pile up at "
            + Numbers.brief(limit)
            + ", on the surface of "
            + sides.model().switches().get(boundary.index()).label()
            + (counts
                ? ", and each changes the discrete state, which then has no limit. Take that out of"
                    + " the reset."
                : ", and the equations have no branch that holds the state there. Add one, as in"
                    + " if(x <= 0 and v == 0 and force < 0, 0, force)."));
  }
}
