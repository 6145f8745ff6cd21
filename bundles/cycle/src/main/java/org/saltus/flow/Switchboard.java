package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.support.Modes;
import org.saltus.support.Numbers;
import org.saltus.support.numeric.Vectors;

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
    Mode mode = Modes.at(model, x, p);
    return defined(resolve(x, p, fire ? armed(sides(x, p), mode) : null, mode, new ArrayList<>()));
  }

  /** The position after a kick to x, with any reset fired whose surface the kick has jumped. */
  public Position kicked(Position from, double[] x) {
    double[] p = from.regime().constants();
    return defined(
        resolve(
            x,
            p,
            from.regime().mode(),
            sides(x, p).mode(from.regime().mode(), List.of()),
            new ArrayList<>()));
  }

  /** The position at a point near a known one, sliding if that does. */
  public Position near(Position known, double[] x) {
    double[] point = known.regime().projected(x);
    Sides sides = sides(point, known.regime().constants());
    return new Position(
        point, sides.regime(known.regime().mode(), List.of(), sides.slidesOf(known.regime())));
  }

  /** The same point, just short of each of these surfaces that it is on. */
  public Position before(Position position, List<Boundary> boundaries) {
    Sides sides = sides(position.x(), position.regime().constants());
    List<Sides.Rule> rules =
        boundaries.stream()
            .map(boundary -> sides.rule(boundary).towards(-boundary.direction()))
            .toList();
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

  /** The sides at a point that counts as on this boundary, however its function was rounded. */
  private Sides reaching(Position position, Boundary boundary) {
    double[] p = position.regime().constants();
    Sides sides = sides(position.x(), p);
    double distance = sides.surfaces(boundary.view()).distance(boundary.index());
    return 2 * distance > tolerance && distance < WIDEST_TOLERANCE
        ? new Sides(model, position.x(), p, scale, 2 * distance)
        : sides;
  }

  /**
   * The passage through a boundary, and then through any others that the flow leaves by at once.
   */
  public List<Passage> cross(Position from, Boundary first) {
    List<Passage> passages = new ArrayList<>();
    Position position = from;
    for (Boundary boundary = first; boundary != null; boundary = outgoing(position)) {
      if (passages.size() > mostAtOnce) {
        throw chatter(position.x());
      }
      Passage passage = pass(position, boundary);
      passages.add(passage);
      position = passage.after();
    }
    defined(position);
    return passages;
  }

  /** A boundary that the position is on and that the flow leaves by, if there is one. */
  @Nullable Boundary outgoing(Position position) {
    return new Departure(sides(position.x(), position.regime().constants()))
        .outgoing(position.regime());
  }

  private Passage pass(Position from, Boundary boundary) {
    Regime before = from.regime();
    double[] x = from.x();
    double[] p = before.constants();
    Sides sides = reaching(from, boundary);
    Mode beyond = sides.mode(before.mode(), List.of(sides.rule(boundary)));
    if (due(before.mode(), beyond, new BitSet()).isEmpty() && wraps(beyond).isEmpty()) {
      return new Passage(
          from,
          boundary,
          List.of(),
          new Position(x, new Departure(sides).through(before, boundary)));
    }
    List<Passage.Firing> firings = new ArrayList<>();
    Position after =
        new Switchboard(model, scale, sides.tolerance())
            .resolve(x, p, before.mode(), beyond, firings);
    return new Passage(from, boundary, firings, after);
  }

  /**
   * Fires the resets that are due since the mode {@code earlier}, and those that they set off, each
   * once, and wraps the angles. A wrap sets off only a reset whose surface it lands on.
   */
  private Position resolve(
      double[] start,
      double[] constants,
      @Nullable Mode earlier,
      Mode now,
      List<Passage.Firing> firings) {
    double[] x = start;
    double[] p = constants;
    Mode mode = now;
    Mode baseline = earlier;
    BitSet fired = new BitSet();
    for (int round = 0; round <= mostAtOnce; round++) {
      List<Integer> due = baseline == null ? List.of() : due(baseline, mode, fired);
      boolean wrapping = due.isEmpty();
      due = wrapping ? wraps(mode) : due;
      if (due.isEmpty()) {
        Regime regime = new Departure(sides(x, p)).from(mode, mostAtOnce);
        if (wraps(regime.mode()).isEmpty()
            && (baseline == null || due(baseline, regime.mode(), fired).isEmpty())) {
          return new Position(x, regime);
        }
        mode = regime.mode();
        continue;
      }
      for (int j : due) {
        SmoothMap reset = model.reset(j, mode);
        firings.add(new Passage.Firing(model.switches().get(j).kind(), reset, x, p));
        fired.set(j);
        int discrete = model.declaration().discrete().size();
        double[] state = new double[x.length + discrete];
        reset.evaluate(x, p, state);
        if (!Vectors.isFinite(state)) {
          throw new SaltusException(
              Reason.LEFT_DOMAIN,
              "The reset at "
                  + model.switches().get(j).label()
                  + " has no finite value at "
                  + Numbers.brief(x)
                  + ". Check its expressions.");
        }
        x = Arrays.copyOf(state, x.length);
        p = p.clone();
        System.arraycopy(state, x.length, p, p.length - discrete, discrete);
      }
      Sides sides = sides(x, p);
      Mode next = withinRange(sides, sides.mode(mode, List.of()));
      baseline = !wrapping ? mode : earlier == null ? null : armed(sides, next);
      mode = wrapping && baseline != null ? baseline : next;
    }
    throw chatter(x);
  }

  /**
   * An angle that a reset leaves at either end of its range is inside it, until the flow says not.
   */
  private Mode withinRange(Sides sides, Mode mode) {
    long[] within = mode.sides();
    for (int j : wraps(mode)) {
      double level = sides.surfaces(mode).level(j);
      within[j] = sides.isOn(j, mode) && (level == 0 || level == 1) ? 0 : within[j];
    }
    return Mode.of(within);
  }

  /**
   * The mode with side 0 for each reset whose surface the point is on, so that the flow decides.
   */
  private Mode armed(Sides sides, Mode mode) {
    long[] armed = mode.sides();
    for (int j = 0; j < armed.length; j++) {
      Switch.Kind kind = model.switches().get(j).kind();
      if (kind.resets() && !kind.counts() && sides.isOn(j, mode)) {
        armed[j] = 0;
      }
    }
    return Mode.of(armed);
  }

  private List<Integer> due(Mode before, Mode after, BitSet fired) {
    List<Integer> due = new ArrayList<>();
    for (int j = 0; j < model.switches().size(); j++) {
      Switch.Kind kind = model.switches().get(j).kind();
      int direction = kind == Switch.Kind.RISING ? 1 : kind == Switch.Kind.FALLING ? -1 : 0;
      if (direction * before.side(j) <= 0 && direction * after.side(j) > 0 && !fired.get(j)) {
        due.add(j);
      }
    }
    return due;
  }

  private List<Integer> wraps(Mode mode) {
    List<Integer> wraps = new ArrayList<>();
    for (int j = 0; j < model.switches().size(); j++) {
      if (model.switches().get(j).kind() == Switch.Kind.WRAP && mode.side(j) != 0) {
        wraps.add(j);
      }
    }
    return wraps;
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
