package org.saltus.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.Switch;
import org.saltus.numerics.Matrices;
import org.saltus.support.Numbers;

/**
 * The resets of one instant: those that are due, and those that they set off, each once. It wraps
 * the angles too, which sets off only a reset whose surface the wrap lands on.
 */
final class Cascade {
  /** XPPAUT takes a condition that a reset moves by less than this not to have moved. */
  private static final double UNMOVED = 1e-10;

  private final Model model;
  private final int mostRounds;
  private final List<SurfaceCrossing.Firing> firings = new ArrayList<>();
  private final BitSet fired = new BitSet();
  private final BitSet deferred = new BitSet();
  private Sides sides;

  /** The sides before the last round of resets. */
  private Sides previous;

  /** The mode and the switching functions before the first reset since any wrap. */
  private record Origin(Mode mode, Surfaces surfaces) {}

  private @Nullable Origin origin;

  Cascade(Sides sides, int mostRounds) {
    this.sides = sides;
    previous = sides;
    this.mostRounds = mostRounds;
    model = sides.model();
  }

  /**
   * Leaves alone the other surfaces that the flow meets here: a nudged orbit meets each at a time
   * of its own.
   */
  Cascade deferring(Regime regime, Boundary first) {
    Surfaces surfaces = sides.surfaces(regime.mode());
    double[] normal = sides.rule(first).normal();
    for (int j = 0; j < model.switches().size(); j++) {
      deferred.set(
          j,
          j != first.index()
              && sides.isOn(j, regime.mode())
              && surfaces.alignment(j, normal) == 0
              && surfaces.trend(j, regime.field(sides.point())) != 0);
    }
    return this;
  }

  /** The resets that have fired, in order. */
  List<SurfaceCrossing.Firing> firings() {
    return firings;
  }

  /** Whether going from one mode to the other fires anything. */
  boolean fires(Mode earlier, Mode now) {
    return !due(earlier, now).isEmpty() || !wraps(now).isEmpty();
  }

  /** The position at a start, where a reset whose surface it is on fires only if {@code fire}. */
  Position atStart(Mode mode, boolean fire) {
    if (fire) {
      return resolve(armed(mode, 0), mode);
    }
    // A state that rests on a reset's surface came there by firing it.
    Position position = resolve(null, mode);
    long[] past = position.regime().mode().sides();
    Rests.at(position, sides.scale(), sides.tolerance()).stream()
        .map(Boundary::index)
        .filter(j -> direction(j) != 0)
        .forEach(j -> past[j] = direction(j));
    return Mode.of(past).equals(position.regime().mode())
        ? position
        : new Position(
            position.x(),
            sides.regime(Mode.of(past), List.of(), sides.slidesOf(position.regime())));
  }

  /** The position once all has fired that is due since the mode {@code earlier}. */
  Position resolve(@Nullable Mode earlier, Mode now) {
    Mode mode = now;
    Mode baseline = earlier;
    for (int round = 0; round <= mostRounds; round++) {
      List<Integer> due = baseline == null ? List.of() : due(baseline, mode);
      boolean wrapping = due.isEmpty();
      due = wrapping ? wraps(mode) : due;
      if (due.isEmpty()) {
        Regime regime = new Departure(sides).from(mode, mostRounds, deferred);
        if (wraps(regime.mode()).isEmpty()
            && (baseline == null || due(baseline, regime.mode()).isEmpty())) {
          return new Position(sides.point(), regime);
        }
        mode = regime.mode();
        continue;
      }
      origin = wrapping ? null : origin == null ? new Origin(mode, sides.surfaces(mode)) : origin;
      previous = sides;
      for (int j : due) {
        fire(j, mode);
      }
      Mode next = atExactSurfaces(withinRange(sides.mode(mode, List.of())));
      baseline = !wrapping ? mode : earlier == null ? null : armed(next, -1);
      mode = wrapping && baseline != null ? baseline : next;
    }
    throw Switchboard.chatter(sides.point());
  }

  private void fire(int index, Mode mode) {
    double[] x = sides.point();
    firings.add(new SurfaceCrossing.Firing(model, index, mode, x, sides.constants()));
    fired.set(index);
    double[][] state = firings.get(firings.size() - 1).outcome();
    if (!Double.isFinite(Matrices.largest(state))) {
      throw new SaltusException(
          Reason.LEFT_DOMAIN,
          "The reset at "
              + model.switches().get(index).label()
              + " has no finite value at "
              + Numbers.brief(x)
              + ". Check its expressions.");
    }
    sides = sides.at(state[0], state[1]);
  }

  /**
   * An angle that a reset leaves at either end of its range is inside it, until the flow says not.
   */
  private Mode withinRange(Mode mode) {
    long[] within = mode.sides();
    for (int j : wraps(mode)) {
      double level = sides.surfaces(mode).level(j);
      within[j] = sides.isOn(j, mode) && (level == 0 || level == 1) ? 0 : within[j];
    }
    return Mode.of(within);
  }

  /** A state on the surface of an exact reset is on neither side, so that leaving fires nothing. */
  private Mode atExactSurfaces(Mode mode) {
    long[] on = mode.sides();
    for (int j = 0; j < on.length; j++) {
      if (model.traits(j).contains(Switch.Trait.EXACT) && !deferred.get(j) && sides.isOn(j, mode)) {
        on[j] = 0;
      }
    }
    return Mode.of(on);
  }

  /**
   * The mode in which each reset whose surface the point is on is at it, with 0, or short of it,
   * with -1.
   */
  private Mode armed(Mode mode, int side) {
    long[] armed = mode.sides();
    for (int j = 0; j < armed.length; j++) {
      if (direction(j) != 0 && sides.isOn(j, mode)) {
        armed[j] = model.traits(j).contains(Switch.Trait.STRICT) ? (long) side * direction(j) : 0;
      }
    }
    return Mode.of(armed);
  }

  private int direction(int index) {
    Switch.Kind kind = model.switches().get(index).kind();
    return kind == Switch.Kind.RISING ? 1 : kind == Switch.Kind.FALLING ? -1 : 0;
  }

  private List<Integer> due(Mode before, Mode after) {
    List<Integer> due = new ArrayList<>();
    for (int j = 0; j < model.switches().size(); j++) {
      if (direction(j) != 0 && !fired.get(j) && isDue(j, before, after) && isArmed(j, after)) {
        due.add(j);
      }
    }
    return due;
  }

  /**
   * A guard's switches bound no piece, so a mode that has come along one may have them out of date.
   */
  private boolean isArmed(int index, Mode mode) {
    return model.isArmed(index, sides.mode(mode, List.of()), sides.constants());
  }

  private boolean isDue(int index, Mode before, Mode after) {
    int direction = direction(index);
    Set<Switch.Trait> traits = model.traits(index);
    if (traits.contains(Switch.Trait.EXACT)) {
      boolean arrives =
          sides.isOn(index, after)
              && (!previous.isOn(index, before)
                  || (origin == null && after.side(index) != before.side(index)));
      return direction * before.side(index) < 0
          && (arrives
              || (origin == null && fallsAStep(before, after) && sides.isOn(index, before)));
    }
    boolean crossed =
        direction * before.side(index) < (traits.contains(Switch.Trait.STRICT) ? 0 : 1)
            && direction * after.side(index) > 0;
    if (origin == null || !traits.contains(Switch.Trait.LANDING)) {
      return crossed;
    }
    double value = sides.surfaces(after).value(index);
    return direction * origin.mode().side(index) <= 0
        && (crossed
            || (direction * value >= 0
                && Math.abs(value - origin.surfaces().value(index)) > UNMOVED));
  }

  /** Whether a floor falls between two modes. At that very instant it still has its old value. */
  private boolean fallsAStep(Mode before, Mode after) {
    return IntStream.range(0, model.switches().size())
        .anyMatch(
            j ->
                model.switches().get(j).kind() == Switch.Kind.FLOOR
                    && after.side(j) < before.side(j));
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
}
