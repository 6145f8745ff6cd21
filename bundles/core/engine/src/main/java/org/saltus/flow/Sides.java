package org.saltus.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.saltus.model.Mode;
import org.saltus.model.Model;

/** Works out the mode at one point, where some switching functions are zero to within rounding. */
final class Sides {
  private final Model model;
  private final double[] x;
  private final double[] p;
  private final double[] scale;
  private final double tolerance;
  private final Map<Mode, Surfaces> seen = new HashMap<>(4);
  private @Nullable Mode lastMode;
  private @Nullable Surfaces last;

  /**
   * Puts the point just to one side of a surface or, with direction 0, on it; and so for every
   * switch that has that surface. A state that is {@code held} stays on the surface in that side's
   * mode.
   */
  record Rule(int index, double[] normal, int direction, boolean held) {
    Rule(int index, double[] normal, int direction) {
      this(index, normal, direction, false);
    }

    Rule towards(int side) {
      return new Rule(index, normal, side);
    }

    Rule heldIn(int side) {
      return new Rule(index, normal, side, true);
    }
  }

  Sides(Model model, double[] x, double[] p, double[] scale, double tolerance) {
    this.model = model;
    this.x = x;
    this.p = p;
    this.scale = scale;
    this.tolerance = tolerance;
  }

  /** The sides at another point, judged in the same way. */
  Sides at(double[] point, double[] constants) {
    return new Sides(model, point, constants, scale, tolerance);
  }

  double[] point() {
    return x;
  }

  Model model() {
    return model;
  }

  double[] constants() {
    return p;
  }

  double[] scale() {
    return scale;
  }

  double tolerance() {
    return tolerance;
  }

  Surfaces surfaces(Mode mode) {
    if (last == null || !mode.equals(lastMode)) {
      last = seen.computeIfAbsent(mode, key -> new Surfaces(model, key, x, p, scale));
      lastMode = mode;
    }
    return last;
  }

  boolean isOn(int index, Mode mode) {
    return surfaces(mode).distance(index) <= tolerance;
  }

  Rule rule(Boundary boundary) {
    return new Rule(
        boundary.index(),
        surfaces(boundary.view()).gradient(boundary.index()),
        boundary.direction());
  }

  List<Rule> slidesOf(Regime regime) {
    List<Rule> rules = new ArrayList<>();
    regime
        .slides()
        .forEach(
            slide ->
                rules.add(
                    new Rule(
                        slide.index(),
                        surfaces(regime.mode()).gradient(slide.index()),
                        slide.isHeld() ? Long.signum(regime.mode().side(slide.index())) : -1,
                        slide.isHeld())));
    return rules;
  }

  /** The regime that obeys the fixed rules, and slides or is held on the surfaces of the others. */
  Regime regime(Mode hint, List<Rule> fixed, List<Rule> sliding) {
    List<Rule> rules = new ArrayList<>(fixed);
    sliding.forEach(rule -> rules.add(rule.held() ? rule : rule.towards(-1)));
    Mode lower = mode(hint, rules);
    List<Slide> slides = new ArrayList<>();
    for (Rule rule : sliding) {
      Mode upper = mode(lower, List.of(rule.towards(1)));
      Mode below = rule.held() ? mode(lower, List.of(rule.towards(-1))) : lower;
      BitSet group = new BitSet();
      for (int j = 0; j < model.switches().size(); j++) {
        group.set(j, below.side(j) != upper.side(j) && isOn(j, lower));
      }
      slides.add(
          new Slide(
              rule.index(),
              surfaces(lower).level(rule.index()),
              upper,
              rule.held() ? below : null,
              group));
    }
    return new Regime(model, lower, p, slides);
  }

  /** The mode by value, then by the rules, then by the hint. Inner switches settle first. */
  Mode mode(Mode hint, List<Rule> rules) {
    Mode mode = hint;
    long[] sides = hint.sides();
    for (int pass = 0; pass <= sides.length; pass++) {
      Surfaces surfaces = surfaces(mode);
      for (int j = 0; j < sides.length; j++) {
        sides[j] = side(j, surfaces, hint.side(j), rules);
      }
      Mode next = Mode.of(sides);
      if (next.equals(mode)) {
        break;
      }
      mode = next;
    }
    return mode;
  }

  private long side(int j, Surfaces surfaces, long hint, List<Rule> rules) {
    if (Double.isNaN(surfaces.value(j))) {
      return hint;
    }
    if (!(surfaces.distance(j) <= tolerance)) {
      return surfaces.sideByValue(j);
    }
    for (Rule rule : rules) {
      int alignment = rule.index() == j ? 1 : surfaces.alignment(j, rule.normal());
      if (alignment != 0) {
        return surfaces.side(j, alignment * rule.direction());
      }
    }
    boolean adjacent = hint >= surfaces.side(j, -1) && hint <= surfaces.side(j, 1);
    return adjacent && surfaces.size(j) > 0 ? hint : surfaces.sideByValue(j);
  }
}
