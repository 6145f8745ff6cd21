package org.saltus.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.Switch;
import org.saltus.support.Numbers;
import org.saltus.support.numeric.Vectors;

/** Chooses how the flow leaves a point that lies on surfaces: to one side, sliding, or held. */
final class Departure {
  /** A share this near to 0 or 1 is a lift-off already. */
  private static final double SHARE_ROUNDING = 1e-13;

  /** A field is tangent by construction if it still is this share of the scale further on. */
  private static final double AHEAD = 1e-5;

  /** There it may miss by the square of that on a curved surface, and by that itself by chance. */
  private static final double STILL_TANGENT = 1e-8;

  private final Sides sides;
  private final Model model;

  Departure(Sides sides) {
    this.sides = sides;
    model = sides.model();
  }

  /** The regime that the flow takes from a start or a reset, after at most so many changes. */
  Regime from(Mode hint, int mostChanges) {
    List<Sides.Rule> held = new ArrayList<>();
    for (int j = 0; j < model.switches().size(); j++) {
      int index = j;
      if (hasBranch(j, hint)
          && held.stream()
              .allMatch(rule -> sides.surfaces(hint).alignment(index, rule.normal()) == 0)) {
        Sides.Rule rule = new Sides.Rule(j, sides.surfaces(hint).gradient(j), 0);
        if (judged(rule, hint, held).direction() == 0) {
          held.add(rule);
        }
      }
    }
    Regime regime = sides.regime(hint, List.of(), held);
    for (int round = 0; round <= mostChanges; round++) {
      Boundary boundary = outgoing(regime);
      if (boundary == null) {
        return regime;
      }
      regime = through(regime, boundary);
    }
    throw Switchboard.chatter(sides.point());
  }

  /** A boundary that the point is on and that the flow leaves by, if there is one. */
  @Nullable Boundary outgoing(Regime regime) {
    double[] field = regime.field(sides.point());
    for (Boundary boundary : regime.boundaries()) {
      Surfaces surfaces = sides.surfaces(boundary.view());
      int j = boundary.index();
      if (!boundary.isLiftOff()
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
    if (arriving.direction() != 0) {
      Regime beyond = relaxed(hint, List.of(rule), sliding);
      if (boundary.isLiftOff()
          || !beyond.isDefined()
          || sides.surfaces(boundary.view()).trend(rule.index(), beyond.field(sides.point()))
              != -rule.direction()) {
        return beyond;
      }
    }
    sliding.add(arriving);
    Regime slide = relaxed(hint, List.of(), sliding);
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

  private boolean hasBranch(int index, Mode mode) {
    return model.traits(index).contains(Switch.Trait.EQUALITY)
        && sides.isOn(index, mode)
        && sides.surfaces(mode).size(index) > 0;
  }

  /** The rule with direction 0 if a branch for equality holds the state on its surface. */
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
    return drift == 0 && needed
        ? rule.towards(0)
        : rule.direction() == 0 ? rule.towards(drift > 0 ? 1 : -1) : rule;
  }

  /**
   * 1 or -1 if the field of a mode leaves the surface upwards or downwards, however gently; else 0.
   */
  private int drift(int index, Mode mode) {
    double[] field = new double[sides.point().length];
    model.field(mode).evaluate(sides.point(), sides.constants(), field);
    int trend = sides.surfaces(mode).trend(index, field);
    double speed = Vectors.size(field, sides.scale());
    if (trend != 0 || !(speed > 0)) {
      return trend;
    }
    double[] ahead = Vectors.plus(sides.point(), AHEAD / speed, field);
    model.field(mode).evaluate(ahead, sides.constants(), field);
    Surfaces there = new Surfaces(model, mode, ahead, sides.constants(), sides.scale());
    double rate = Vectors.dot(there.gradient(index), field);
    return Math.abs(rate) > STILL_TANGENT * there.size(index) * speed ? (int) Math.signum(rate) : 0;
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
      if (leaning != 0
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
