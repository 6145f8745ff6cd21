package org.saltus.orbit;

import java.util.function.DoubleUnaryOperator;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.integration.Step;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;

/** A Poincaré section: a small disc across the flow, in the middle of a step. */
public final class PoincareSection {
  /** A long step may cross the section and come back, so it is looked at in this many parts. */
  private static final int PARTS_OF_STEP = 4;

  private final Position anchor;
  private final double[] normal;
  private final double[] unit;

  /** The plane through the anchor that is perpendicular, in these units, to a chord of the flow. */
  public PoincareSection(Position anchor, double[] chord, double[] unit) {
    this.anchor = anchor;
    this.unit = unit;
    normal = Vectors.quotient(Vectors.unit(Vectors.quotient(chord, unit)), unit);
  }

  /** The parallel section through another point. */
  PoincareSection through(Position other) {
    return new PoincareSection(other, Vectors.product(Vectors.product(normal, unit), unit), unit);
  }

  public Position anchor() {
    return anchor;
  }

  double[] normal() {
    return normal;
  }

  /** A displacement, moved along this field into the section. */
  double[] projected(double[] displacement, double[] field) {
    return Vectors.plus(
        displacement, -Vectors.dot(normal, displacement) / Vectors.dot(normal, field), field);
  }

  /** The units in which distances are measured. */
  public double[] unit() {
    return unit;
  }

  /** When a step, used up to time {@code to}, rises through the plane near a point; else NaN. */
  double crossing(
      Regime regime,
      Step step,
      double to,
      double[] start,
      double[] end,
      double[] near,
      double radius) {
    if (Vectors.distance(start, near, unit) > 2 * Vectors.distance(start, end, unit) + radius
        || !regime.isLike(anchor.regime())) {
      return Double.NaN;
    }
    double[] x = new double[start.length];
    DoubleUnaryOperator height =
        time -> {
          step.at(time, x);
          return height(x);
        };
    double before = step.start();
    double below = height(start);
    for (int part = 1; part <= PARTS_OF_STEP; part++) {
      double time =
          part == PARTS_OF_STEP ? to : step.start() + (to - step.start()) * part / PARTS_OF_STEP;
      double above = part == PARTS_OF_STEP ? height(end) : height.applyAsDouble(time);
      if (below < 0 && above >= 0) {
        double root = Roots.between(height, before, below, time, above);
        step.at(root, x);
        return Vectors.distance(x, near, unit) <= radius ? root : Double.NaN;
      }
      before = time;
      below = above;
    }
    return Double.NaN;
  }

  private double height(double[] x) {
    double height = 0;
    for (int i = 0; i < x.length; i++) {
      height += normal[i] * (x[i] - anchor.x()[i]);
    }
    return height;
  }
}
