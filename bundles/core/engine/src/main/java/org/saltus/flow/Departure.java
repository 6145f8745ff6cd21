package org.saltus.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.Switch;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/** Chooses how the flow leaves a point that lies on surfaces: to one side, sliding, or held. */
final class Departure {
  /** A share this near to 0 or 1 is a lift-off already. */
  private static final double SHARE_ROUNDING = 1e-13;

  private final Sides sides;
  private final Model model;

  Departure(Sides sides) {
    this.sides = sides;
    model = sides.model();
  }

  /**
   * The regime that the flow takes from a start or a reset, after at most so many changes, leaving
   * the deferred switches to crossings of their own.
   */
  Regime from(Mode arriving, int mostChanges, BitSet deferred) {
    Mode hint = asWritten(arriving);
    List<Sides.Rule> held = new ArrayList<>();
    // A body that is held at a table's speed may then follow the table's position too.
    for (int before = -1; held.size() != before; ) {
      before = held.size();
      Mode mode = held.isEmpty() ? hint : sides.mode(hint, held);
      for (int j = 0; j < model.switches().size(); j++) {
        int index = j;
        if (hasBranch(j, mode)
            && Lists.all(held, rule -> sides.surfaces(mode).alignment(index, rule.normal()) == 0)) {
          Sides.Rule rule =
              judged(new Sides.Rule(j, sides.surfaces(mode).gradient(j), 0), mode, held);
          if (rule.held()) {
            held.add(rule);
          }
        }
      }
    }
    Regime regime = sides.regime(hint, List.of(), held);
    for (int round = 0; round <= mostChanges; round++) {
      Boundary boundary = outgoing(regime, deferred);
      if (boundary == null) {
        return regime;
      }
      regime = through(regime, boundary);
    }
    throw Switchboard.chatter(sides.point());
  }

  /** A boundary that the point is on and that the flow leaves by, if there is one. */
  @Nullable Boundary outgoing(Regime regime, BitSet deferred) {
    double[] field = regime.field(sides.point());
    for (Boundary boundary : regime.boundaries()) {
      Surfaces surfaces = sides.surfaces(boundary.view());
      int j = boundary.index();
      if (!boundary.isLiftOff()
          && !deferred.get(j)
          && sides.isOn(j, boundary.view())
          && surfaces.level(j) == boundary.level()
          && surfaces.trend(j, field) == boundary.direction()) {
        return boundary;
      }
    }
    return null;
  }

  /** The regime beyond a boundary, or one on it if a branch holds it or the flow comes back. */
  Regime through(Regime before, Boundary boundary) {
    Mode hint = before.mode();
    Sides.Rule rule = sides.rule(boundary);
    List<Sides.Rule> sliding = sides.slidesOf(before);
    if (boundary.isLiftOff()) {
      sliding.remove(boundary.slide());
    }
    Sides.Rule arriving = judged(rule, hint, sliding);
    sliding.replaceAll(each -> judged(each, hint, List.of(arriving)));
    List<Sides.Rule> fixed = boundary.isLiftOff() ? List.of() : releaseFollowers(before, sliding);
    if (!arriving.held()) {
      Regime beyond = relaxed(hint, Lists.joined(List.of(rule), fixed), sliding);
      if (boundary.isLiftOff()
          || !beyond.isDefined()
          || sides.surfaces(boundary.view()).trend(rule.index(), beyond.field(sides.point()))
              != -rule.direction()) {
        return beyond;
      }
    }
    sliding.add(arriving);
    Regime slide = relaxed(hint, fixed, sliding);
    for (Slide first : slide.slides()) {
      for (Slide second : slide.slides()) {
        if (first.index() < second.index()
            && !(first.isHeld() && second.isHeld())
            && !model.slidesIndependently(first.index(), second.index())) {
          throw doubleSlide(first.index(), second.index());
        }
      }
    }
    return slide;
  }

  /**
   * Takes the surfaces that a body only followed out of its slides, once its speed is no longer
   * held. It leaves them too gently to tell which way, so it is put on the side where their resets
   * have fired.
   */
  private List<Sides.Rule> releaseFollowers(Regime before, List<Sides.Rule> sliding) {
    List<Sides.Rule> released = new ArrayList<>();
    if (sliding.size() < 2) {
      return released;
    }
    Sliding slides = before.sliding(sides.point());
    if (IntStream.range(0, sliding.size())
        .anyMatch(i -> !slides.follows(i) && sliding.get(i).held())) {
      return released;
    }
    for (int i = sliding.size() - 1; i >= 0; i--) {
      if (slides.follows(i)) {
        Sides.Rule rule = sliding.remove(i);
        Surfaces surfaces = sides.surfaces(before.mode());
        released.add(
            rule.towards(
                before.slides().get(i).group().stream()
                    .filter(j -> model.switches().get(j).kind() != Switch.Kind.SIGN)
                    .map(
                        j ->
                            (model.switches().get(j).kind() == Switch.Kind.RISING ? 1 : -1)
                                * surfaces.alignment(j, rule.normal()))
                    .findFirst()
                    .orElse(1)));
      }
    }
    return released;
  }

  private boolean hasBranch(int index, Mode mode) {
    return sides.isOn(index, mode)
        && sides.surfaces(mode).size(index) > 0
        && (model.traits(index).contains(Switch.Trait.EQUALITY) || restsOnCurve(index, mode));
  }

  /** Steps would stray from a curved surface, so a state that rests on one must be held there. */
  private boolean restsOnCurve(int index, Mode mode) {
    if (model.switches().get(index).kind() != Switch.Kind.SIGN
        || model.switching(mode).isAffine()) {
      return false;
    }
    Sides.Rule rule = new Sides.Rule(index, sides.surfaces(mode).gradient(index), 0);
    return Stream.of(-1, 1)
        .map(side -> sides.mode(mode, List.of(rule.towards(side))))
        .anyMatch(each -> followsCurve(index, each));
  }

  private boolean followsCurve(int index, Mode mode) {
    return model.isDefined(mode, sides.constants())
        && Rests.holds(sides, index, mode, field(mode))
        && Rests.curves(sides, index, mode, field(mode));
  }

  /** The rule, held if a branch for equality or a tangent side keeps the state on its surface. */
  private Sides.Rule judged(Sides.Rule rule, Mode hint, List<Sides.Rule> others) {
    boolean written = false;
    for (int j = 0; j < model.switches().size() && !written; j++) {
      written = hasBranch(j, hint) && sides.surfaces(hint).alignment(j, rule.normal()) != 0;
    }
    if (!written) {
      return rule;
    }
    Mode on = sides.mode(sides.mode(hint, others), List.of(rule.towards(0)));
    int drift = model.isDefined(on, sides.constants()) ? drift(rule.index(), on) : -1;
    // If neither side leaves the surface, the branch changes nothing that a side's mode cannot
    // hold.
    boolean needed =
        Stream.of(-1, 1)
            .anyMatch(
                side -> drift(rule.index(), sides.mode(on, List.of(rule.towards(side)))) != 0);
    if (drift == 0 && needed) {
      return rule.heldIn(0);
    }
    // With a strict inequality, the surface's own field leads into the side that follows it.
    if (drift != 0 && followsCurve(rule.index(), sides.mode(on, List.of(rule.towards(drift))))) {
      return rule.heldIn(drift);
    }
    return rule.held() || rule.direction() == 0 ? rule.towards(drift > 0 ? 1 : -1) : rule;
  }

  private int drift(int index, Mode mode) {
    return Rests.drift(sides, index, mode, field(mode));
  }

  private UnaryOperator<double[]> field(Mode mode) {
    return x -> {
      double[] field = new double[x.length];
      model.field(mode).evaluate(x, sides.constants(), field);
      return field;
    };
  }

  /** Where both sides of a surface keep the state on it, the model's own inequality decides. */
  private Mode asWritten(Mode hint) {
    Mode mode = hint;
    for (int j = 0; j < model.switches().size(); j++) {
      if (model.switches().get(j).kind() == Switch.Kind.SIGN
          && mode.side(j) != 0
          && sides.isOn(j, mode)) {
        int index = j;
        Sides.Rule rule = new Sides.Rule(j, sides.surfaces(mode).gradient(j), 0);
        Mode on = sides.mode(mode, List.of(rule));
        boolean rests =
            Stream.of(-1, 0, 1)
                .map(side -> sides.mode(on, List.of(rule.towards(side))))
                .allMatch(
                    each ->
                        model.isDefined(each, sides.constants())
                            && Rests.holds(sides, index, each, field(each)));
        long[] decided = mode.sides();
        Arrays.setAll(
            decided,
            k ->
                rests && model.switches().get(k).kind() == Switch.Kind.SIGN
                    ? on.side(k)
                    : decided[k]);
        mode = Mode.of(decided);
      }
    }
    return mode;
  }

  /** The regime with these slides, less those that the flow would leave at once. */
  private Regime relaxed(Mode hint, List<Sides.Rule> fixed, List<Sides.Rule> sliding) {
    Regime regime = sides.regime(hint, fixed, sliding);
    if (sliding.isEmpty()) {
      return regime;
    }
    Sliding slide = regime.sliding(sides.point());
    for (int i = 0; i < sliding.size(); i++) {
      double share = slide.shares()[i];
      int leaning = sliding.get(i).direction();
      if (!sliding.get(i).held()
          && (!slide.converges(i) || !(share > SHARE_ROUNDING && share < 1 - SHARE_ROUNDING))) {
        boolean upwards =
            slide.converges(i)
                ? share > 0.5
                : slide.risesFromBelow(i) || (leaning > 0 && share < 1);
        List<Sides.Rule> fewer = new ArrayList<>(sliding);
        List<Sides.Rule> more = new ArrayList<>(fixed);
        more.add(fewer.remove(i).towards(upwards ? 1 : -1));
        return relaxed(hint, more, fewer);
      }
    }
    return regime;
  }

  private SaltusException doubleSlide(int first, int second) {
    return new SaltusException(
        Reason.UNSUPPORTED,
        "At "
            + Numbers.brief(sides.point())
            + " the state begins sliding on two surfaces at once, those of "
            + model.switches().get(first).label()
            + " and "
            + model.switches().get(second).label()
            + ". Saltus does not support that, since the motion there is in general not unique."
            + " Smooth one of the two switches, with tanh for example.");
  }
}
