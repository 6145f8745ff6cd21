package org.saltus.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Mode;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/**
 * Ends impacts that pile up. Once the {@link Bounces} are too low to matter, the body is put at
 * their limit: on the surface, with no speed across it. A plastic impact leaves no bounces.
 */
final class PileUp {
  /** Bounces below this share of the scale are summed. That errs by about its 3/2 power. */
  private static final double LOWEST_BOUNCE = 1e-9;

  /**
   * If other variables move otherwise in contact, the sum errs by the share itself, so this one
   * holds.
   */
  private static final double LOWEST_WITH_LAG = 1e-11;

  /** A lag below this share of the scale is rounding. */
  private static final double NO_LAG = 1e-13;

  /**
   * With no contact to go on in, they are followed down to this share, which is just above
   * rounding.
   */
  private static final double LAST_BOUNCE = 1e-13;

  /**
   * So slow an impact moves the state by less than this share of its scale, unless it does more
   * than bounce.
   */
  private static final double GENTLE = 1e-2;

  private final Sides sides;
  private final SurfaceCrossing impact;
  private final Boundary boundary;
  private final int mostChanges;

  /** For an impact, with the sides at the point that its reset gives. */
  PileUp(Sides sides, SurfaceCrossing impact, int mostChanges) {
    this.sides = sides;
    this.impact = impact;
    this.mostChanges = mostChanges;
    boundary = impact.boundary();
  }

  /** The impact as it is or, if it ends a pile-up, with the contact that follows. */
  SurfaceCrossing ended() {
    Regime flight = impact.after().regime();
    double[] before = impact.before().x();
    double[] rebound = impact.after().x();
    int j = boundary.index();
    Surfaces surfaces = sides.surfaces(flight.mode());
    if (boundary.isLiftOff() || !sides.isOn(j, flight.mode()) || surfaces.size(j) == 0) {
      return impact;
    }
    Bounces bounces = bounces(flight);
    double arriving = -bounces.speed(impact.before().regime(), before);
    double leaving =
        surfaces.trend(j, flight.field(rebound)) == 0 ? 0 : bounces.speed(flight, rebound);
    double pull = bounces.pull(rebound);
    double height = leaving * leaving / (2 * pull * surfaces.size(j));
    boolean low = leaving >= 0 && leaving < arriving && pull > 0 && height < LOWEST_BOUNCE;
    if (!low || Rests.holds(sides, j, flight.mode(), flight::field)) {
      return impact;
    }
    double[] limit = leaving == 0 ? rebound : bounces.limit(before, rebound);
    double wait = leaving == 0 ? 0 : bounces.duration(before, rebound);
    double[] later = Vectors.plus(limit, 2 * wait, flight.field(limit));
    boolean lasts = Math.abs(bounces.pull(later) - pull) < pull / 2;
    return lasts && (leaving == 0 || Vectors.distance(before, rebound, sides.scale()) < GENTLE)
        ? contact(limit, height)
        : impact;
  }

  private Bounces bounces(Regime contact) {
    return new Bounces(
        boundary, impact.before().regime(), impact.after().regime(), contact, sides.scale());
  }

  private SurfaceCrossing contact(double[] limit, double height) {
    Position rebound = impact.after();
    Sides there = sides.at(limit, sides.constants());
    // The body is on the surface, and past it as far as the reset goes, so that it fires no more.
    Mode past = there.mode(rebound.regime().mode(), List.of(there.rule(boundary)));
    Regime resting = new Departure(there).from(past, mostChanges, new BitSet());
    boolean counts =
        height > 0
            && !Arrays.equals(impact.before().regime().discrete(), rebound.regime().discrete());
    if (Rests.holds(there, boundary.index(), resting.mode(), resting::field) && !counts) {
      return landed(limit, resting, height);
    }
    if (height > LAST_BOUNCE) {
      return impact;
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

  private SurfaceCrossing landed(double[] limit, Regime resting, double height) {
    Bounces bounces = bounces(resting);
    double[] lag =
        height == 0
            ? new double[limit.length]
            : bounces.lag(impact.before().x(), impact.after().x());
    boolean lags = Vectors.size(lag, sides.scale()) > NO_LAG;
    if (lags && height > LOWEST_WITH_LAG) {
      return impact;
    }
    List<SurfaceCrossing.Firing> firings =
        Lists.map(
            impact.firings(),
            own ->
                lags
                        && bounces.speed(impact.before().regime(), own.x())
                                * bounces.speed(impact.after().regime(), own.outcome()[0])
                            < 0
                    ? new SurfaceCrossing.Firing(
                        own.model(), own.index(), own.mode(), own.x(), own.p(), bounces)
                    : own);
    double[] x = resting.projected(Vectors.plus(limit, lags ? 1 : 0, lag));
    return new SurfaceCrossing(impact.before(), boundary, firings, new Position(x, resting));
  }
}
