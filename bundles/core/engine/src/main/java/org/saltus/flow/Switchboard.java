package org.saltus.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;

/** Decides what happens at a boundary: the state crosses, slides, lifts off or is reset. */
public final class Switchboard {
  /** A boundary reached from further away than this was not reached at all. */
  private static final double WIDEST_TOLERANCE = 1e-3;

  private final Model model;
  private final double[] scale;
  private final double tolerance;

  /** At one point, each switch can change a few times at most; more is chatter without end. */
  private final int mostAtOnce;

  /** Takes surfaces within {@code tolerance}, as a share of the scale, to be met at once. */
  public Switchboard(Model model, double[] scale, double tolerance) {
    this.model = model;
    this.scale = scale;
    this.tolerance = tolerance;
    mostAtOnce = 4 * model.switches().size() + 16;
  }

  /** The position at a start. If {@code fire}, a reset whose surface it is on may fire at once. */
  public Position start(double[] x, double[] p, boolean fire) {
    return defined(new Cascade(sides(x, p), mostAtOnce).atStart(Modes.at(model, x, p), fire));
  }

  /** The position after a kick to x, with any reset fired whose surface the kick has jumped. */
  public Position kicked(Position from, double[] x) {
    Sides sides = sides(x, from.regime().constants());
    Mode before = from.regime().mode();
    return defined(new Cascade(sides, mostAtOnce).resolve(before, sides.mode(before, List.of())));
  }

  /** The position at a point near a known one, sliding or resting if that does. */
  public Position near(Position known, double[] x) {
    return near(known, new Position(x, known.regime()));
  }

  /** The same, for a point whose regime is the known one with other constants. */
  public Position near(Position known, Position guess) {
    Regime regime = guess.regime();
    double[] point =
        Rests.within(
            Rests.at(known, scale, tolerance),
            new Position(regime.projected(guess.x()), regime),
            scale);
    Sides sides = sides(point, regime.constants());
    return new Position(point, sides.regime(regime.mode(), List.of(), sides.slidesOf(regime)));
  }

  /** The same point, just short of each of these surfaces that it is on. */
  public Position before(Position position, List<Boundary> boundaries) {
    Sides sides = sides(position.x(), position.regime().constants());
    List<Sides.Rule> rules =
        Lists.map(boundaries, boundary -> sides.rule(boundary).towards(-boundary.direction()));
    return new Position(
        position.x(),
        sides.regime(position.regime().mode(), rules, sides.slidesOf(position.regime())));
  }

  /** The regime just beyond a boundary that the position is on, wherever the flow goes. */
  public Regime beyond(Position position, Boundary boundary) {
    Sides sides = reaching(position, boundary);
    return sides.regime(
        position.regime().mode(), List.of(sides.rule(boundary)), sides.slidesOf(position.regime()));
  }

  /**
   * Every regime that meets this one at a boundary that the position is on, wherever the flow goes.
   */
  public List<Regime> neighbours(Position position, Boundary boundary) {
    Regime regime = position.regime();
    Sides sides = reaching(position, boundary);
    List<Sides.Rule> rule = List.of(sides.rule(boundary));
    List<Sides.Rule> sliding = sides.slidesOf(regime);
    if (boundary.isLiftOff()) {
      sliding.remove(boundary.slide());
      return List.of(sides.regime(regime.mode(), rule, sliding));
    }
    List<Regime> found = new ArrayList<>(List.of(beyond(position, boundary)));
    Attempt.result(() -> new Departure(sides).through(regime, boundary)).ifPresent(found::add);
    if (Lists.all(
        regime.slides(), slide -> model.slidesIndependently(slide.index(), boundary.index()))) {
      found.add(sides.regime(regime.mode(), List.of(), Lists.joined(sliding, rule)));
    }
    return found;
  }

  /**
   * The sides at a point that counts as on this boundary, however its function was rounded, and on
   * the surfaces that it slides on, however the steps have strayed from them.
   */
  private Sides reaching(Position position, Boundary boundary) {
    double[] p = position.regime().constants();
    Sides sides = sides(position.x(), p);
    double distance = sides.surfaces(boundary.view()).distance(boundary.index());
    for (Slide slide : position.regime().slides()) {
      distance =
          Math.max(distance, sides.surfaces(position.regime().mode()).distance(slide.index()));
    }
    return 2 * distance > tolerance && distance < WIDEST_TOLERANCE
        ? new Sides(model, position.x(), p, scale, 2 * distance)
        : sides;
  }

  /**
   * The crossing through a boundary, and then through any others that the flow leaves by at once.
   */
  public List<SurfaceCrossing> cross(Position from, Boundary first) {
    List<SurfaceCrossing> crossings = new ArrayList<>();
    Position position = from;
    for (Boundary boundary = first; boundary != null; boundary = outgoing(position)) {
      if (crossings.size() > mostAtOnce) {
        throw chatter(position.x());
      }
      SurfaceCrossing crossing = pass(position, boundary);
      crossings.add(crossing);
      position = crossing.after();
    }
    defined(position);
    return crossings;
  }

  /** A boundary that the position is on and that the flow leaves by, if there is one. */
  @Nullable Boundary outgoing(Position position) {
    return new Departure(sides(position.x(), position.regime().constants()))
        .outgoing(position.regime(), new BitSet());
  }

  private SurfaceCrossing pass(Position from, Boundary boundary) {
    Regime before = from.regime();
    Sides sides = reaching(from, boundary);
    Mode beyond = sides.mode(before.mode(), List.of(sides.rule(boundary)));
    Cascade cascade = new Cascade(sides, mostAtOnce).deferring(before, boundary);
    Position after =
        cascade.fires(before.mode(), beyond)
            ? cascade.resolve(before.mode(), beyond)
            : new Position(from.x(), new Departure(sides).through(before, boundary));
    SurfaceCrossing crossing = new SurfaceCrossing(from, boundary, cascade.firings(), after);
    return crossing.resets()
        ? new PileUp(sides.at(after.x(), after.regime().constants()), crossing, mostAtOnce).ended()
        : crossing;
  }

  private Sides sides(double[] x, double[] p) {
    return new Sides(model, x, p, scale, tolerance);
  }

  private static Position defined(Position position) {
    if (!position.regime().isDefined()) {
      throw new SaltusException(
          Reason.LEFT_DOMAIN,
          "No region holds the state "
              + Numbers.brief(position.x())
              + ". Add a last region without 'where', or try another --start.");
    }
    return position;
  }

  static SaltusException chatter(double[] x) {
    return new SaltusException(
        Reason.ZENO,
        "Events follow one another without end at "
            + Numbers.brief(x)
            + ", where several switching surfaces meet. Try another --start or other parameters.");
  }
}
