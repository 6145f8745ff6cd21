package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.support.Attempt;
import org.saltus.support.Lists;

/**
 * What the walks from one solution have found, from the end behind it to the end ahead.
 *
 * @param points its points, in order
 * @param special its special points
 * @param at its points at the values that were asked for
 * @param ends why each of its two ends is one
 * @param warnings what the user should be told
 * @param sides for each border that it crosses, the point on the other side
 */
public record Path(
    List<Summary> points,
    List<SpecialPoint> special,
    List<Summary> at,
    List<String> ends,
    List<String> warnings,
    Map<SpecialPoint, Summary> sides) {
  /**
   * A path with fewer points than this is walked again in shorter steps, so that it can be drawn.
   */
  private static final int FEWEST_POINTS = 24;

  /**
   * A solution is looked for from the points that are within this distance of it, and twice that of
   * their neighbours.
   */
  private static final double NEAR = 0.02;

  private static final int MOST_NEAR = 3;
  private static final int MOST_STEPS = 8;

  /** Points that differ by less than this are the same but for rounding. */
  private static final double UNCHANGED = 1e-7;

  /** A mode this near to neutral does not tell whether the path is stable beside it. */
  private static final double UNDECIDED = 1e-4;

  /** The path through a solution. */
  static Path through(Route route, Solution member) {
    return drawable(route, each -> walked(each, member));
  }

  private static Path drawable(Route route, Function<Route, Path> walker) {
    Path path = walker.apply(route);
    return path.points.size() < FEWEST_POINTS && path.warnings.isEmpty()
        ? walker.apply(
            route.withLongest(route.longest() * path.points.size() / (2 * FEWEST_POINTS)))
        : path;
  }

  private static Path walked(Route route, Solution member) {
    Summary start = member.summary(true);
    Walk ahead = Walk.from(route, member, false);
    List<Summary> atStart = route.at().contains(start.value()) ? List.of(start) : List.of();
    if (ahead.end.equals("closed")) {
      return new Path(
          Lists.joined(List.of(start), ahead.points),
          ahead.special,
          Lists.joined(atStart, ahead.at),
          List.of(ahead.end, ahead.end),
          ahead.warnings,
          ahead.sides);
    }
    Walk behind = Walk.from(route, member.reversed(), false);
    ahead.sides.putAll(behind.sides);
    return new Path(
        Lists.joined(reversed(behind.points), List.of(start), ahead.points),
        Lists.joined(reversed(behind.special), ahead.special),
        Lists.joined(reversed(behind.at), atStart, ahead.at),
        List.of(behind.end, ahead.end),
        Lists.joined(behind.warnings, ahead.warnings),
        ahead.sides);
  }

  /** The path that begins at a point of another, with a member that faces away from it. */
  static Path from(Route route, SpecialPoint junction, Solution member) {
    Summary start = member.summary(true);
    Walk walk = Walk.from(route, member, true);
    return new Path(
        Lists.joined(List.of(start), walk.points),
        Lists.joined(
            List.of(new SpecialPoint(junction.kind(), junction.value(), junction.period(), start)),
            walk.special),
        walk.at,
        List.of(junction.kind().key(), walk.end),
        walk.warnings,
        walk.sides);
  }

  /** Whether a solution lies on it. */
  boolean holds(Summary other, double span) {
    ToDoubleFunction<Summary> apart =
        point -> Math.max(Math.abs(point.value() - other.value()) / span, other.distance(point));
    return Lists.any(points, point -> apart.applyAsDouble(point) < Walk.SAME)
        || IntStream.range(0, points.size())
            .filter(
                k ->
                    apart.applyAsDouble(points.get(k)) < NEAR + 2 * spacing(k, span)
                        && neighbours(k)
                            .anyMatch(
                                next ->
                                    (next.value() - other.value())
                                            * (points.get(k).value() - other.value())
                                        <= 0))
            .mapToObj(points::get)
            .sorted(Comparator.comparingDouble(apart))
            .limit(MOST_NEAR)
            .anyMatch(
                point -> Attempt.recovering(() -> leadsTo(point, other, span), dropped -> true));
  }

  private Stream<Summary> neighbours(int k) {
    return IntStream.of(Math.max(0, k - 1), Math.min(points.size() - 1, k + 1))
        .mapToObj(points::get);
  }

  private double spacing(int k, double span) {
    Summary point = points.get(k);
    return neighbours(k)
        .mapToDouble(
            next -> Math.max(Math.abs(next.value() - point.value()) / span, point.distance(next)))
        .max()
        .orElseThrow();
  }

  /** Newton's method in the length along the path. */
  private static boolean leadsTo(Summary point, Summary other, double span) {
    Solution near = point.solution();
    for (int k = 0; k < MOST_STEPS && near != null; k++) {
      double length = (other.value() - near.value()) / span / near.slope();
      if (near.value() == other.value() || Math.abs(length) < Walk.SAME / 100) {
        return other.distance(near.summary(false)) < 100 * Walk.SAME;
      }
      near =
          (length > 0 ? near : near.reversed())
              .ahead(Math.min(Math.abs(length), Route.LONGEST_STEP))
              .orElse(null);
    }
    return false;
  }

  /** Whether all its points are the same, as when the parameter acts on nothing. */
  boolean isConstant() {
    return special.isEmpty()
        && Lists.all(points, point -> point.difference(points.get(0)) < UNCHANGED);
  }

  /**
   * Whether it is stable from one of its points to the next. At a special point itself it is
   * neither, so the clearer end decides.
   */
  public boolean isStableAfter(int k) {
    Summary from = points.get(k);
    Summary to = points.get(k + 1);
    boolean leavesBorder = Lists.any(special, each -> each.point().equals(from) && each.isBorder());
    boolean meetsBorder = sides.containsValue(to);
    if (leavesBorder || meetsBorder) {
      return (to.decidedness() > UNDECIDED || k + 2 == points.size() ? to : points.get(k + 2))
          .isStable();
    }
    return (from.decidedness() > to.decidedness() ? from : to).isStable();
  }

  static <T> List<T> reversed(List<T> list) {
    List<T> copy = new ArrayList<>(list);
    Collections.reverse(copy);
    return copy;
  }
}
