package org.saltus.flow;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.saltus.model.Mode;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/**
 * Tells where the state rests on a surface, as under a clamp or after a countdown. That is neither
 * grazing nor sliding: the field is tangent by construction.
 */
public final class Rests {
  /** A field is tangent by construction if it still is this share of the scale further on. */
  private static final double AHEAD = 1e-5;

  /** There it may miss by the square of that on a curved surface, and by that itself by chance. */
  private static final double STILL_TANGENT = 1e-8;

  private static final double FURTHER = 0.05;

  private Rests() {}

  /** The boundaries that the state is on, to within this share of the scale, and stays on. */
  public static List<Boundary> at(Position position, double[] scale, double tolerance) {
    Regime regime = position.regime();
    Sides sides = new Sides(regime.model(), position.x(), regime.constants(), scale, tolerance);
    return Lists.filter(
        regime.boundaries(),
        boundary ->
            !boundary.isLiftOff()
                && sides.surfaces(boundary.view()).level(boundary.index()) == boundary.level()
                && holds(sides, boundary.index(), boundary.view(), regime::field));
  }

  /**
   * Whether this field keeps the point on a surface. A population that is merely tiny is not on
   * zero.
   */
  static boolean holds(Sides sides, int index, Mode view, UnaryOperator<double[]> field) {
    Surfaces surfaces = sides.surfaces(view);
    if (!sides.isOn(index, view)
        || surfaces.size(index) == 0
        || drift(sides, index, view, field) != 0) {
      return false;
    }
    double[] normal = surfaces.gradient(index);
    return Vectors.dot(normal, field.apply(sides.point())) == 0
        || Math.abs(surfaces.value(index) - surfaces.level(index))
            <= sides.tolerance() * Vectors.absoluteDot(normal, sides.point());
  }

  /** 1 or -1 if a field leaves the surface upwards or downwards, however gently; else 0. */
  static int drift(Sides sides, int index, Mode view, UnaryOperator<double[]> field) {
    double[] here = field.apply(sides.point());
    int trend = sides.surfaces(view).trend(index, here);
    double speed = Vectors.size(here, sides.scale());
    if (trend != 0 || !(speed > 0)) {
      return trend;
    }
    double[] ahead = Vectors.plus(sides.point(), AHEAD / speed, here);
    Surfaces there = sides.at(ahead, sides.constants()).surfaces(view);
    double rate = Vectors.dot(there.gradient(index), field.apply(ahead));
    return Math.abs(rate) > STILL_TANGENT * there.size(index) * speed ? (int) Math.signum(rate) : 0;
  }

  /** Whether the surface turns along the field; at an inflection that shows only further on. */
  static boolean curves(Sides sides, int index, Mode view, UnaryOperator<double[]> field) {
    double[] here = field.apply(sides.point());
    double speed = Vectors.size(here, sides.scale());
    double[] normal = sides.surfaces(view).gradient(index);
    return speed > 0
        && DoubleStream.of(Math.sqrt(AHEAD), FURTHER)
            .anyMatch(
                share ->
                    sides
                            .at(Vectors.plus(sides.point(), share / speed, here), sides.constants())
                            .surfaces(view)
                            .alignment(index, normal)
                        == 0);
  }

  /** The point, put back on each of these boundaries of a regime that it has strayed over. */
  static double[] within(List<Boundary> rests, Position position, double[] scale) {
    Regime regime = position.regime();
    double[] x = position.x();
    for (Boundary boundary : rests) {
      Surfaces surfaces =
          new Surfaces(regime.model(), boundary.view(), x, regime.constants(), scale);
      double excess = surfaces.value(boundary.index()) - boundary.level();
      double[] normal = surfaces.gradient(boundary.index());
      double[] way = Vectors.product(Vectors.product(normal, scale), scale);
      x =
          excess * boundary.direction() > 0
              ? Vectors.plus(x, -excess, Vectors.times(1 / Vectors.dot(normal, way), way))
              : x;
    }
    return x;
  }
}
