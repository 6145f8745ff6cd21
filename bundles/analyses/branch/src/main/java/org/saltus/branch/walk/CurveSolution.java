package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/**
 * A special point on its curve in two parameters. The solutions near it form a sheet, with two
 * coordinates: the length along the family of one parameter, and the change of the other. The curve
 * is where the criterion's test function is zero on that sheet. Its value is that of the second
 * parameter.
 *
 * <p>The family runs along whichever parameter crosses the curve more steeply, so that it stays
 * regular where the curve turns.
 */
final class CurveSolution implements Solution {
  /** The step of the differences that give the gradient of the test function. */
  private static final double DIFFERENCE = 1e-5;

  /** A root is located to this length or, if rounding stops that, to that one. */
  private static final double LOCATED = 1e-9;

  private static final double ROUGHLY = 1e-6;
  private static final int MOST_ITERATIONS = 12;

  /** A trial that has no solution is first drawn back by this share of its way. */
  private static final double RETREAT = 1e-3;

  /**
   * The parameters change roles once the curve moves this many times as fast in the family's own.
   */
  private static final double STEEPER = 2;

  /** Slower than this in the plane, as near a cusp, the curve's direction there is not trusted. */
  private static final double SLOW = 1e-3;

  /**
   * A test function that is above this share of its ends at its root has a pole or a jump there.
   */
  private static final double POLE = 1e-2;

  /** One that is below this at both ends of a step is zero all along. */
  private static final double VANISHING = 1e-6;

  final Plane plane;
  final SheetSolution base;

  /** Whether the family runs along the second parameter. */
  private final boolean swapped;

  /**
   * The gradient of the test function, and the direction of the curve, in the sheet's coordinates.
   */
  private final double[] gradient;

  private final double[] direction;

  /** The change of both parameters in a unit length ahead, as shares of their spans. */
  private final double[] velocity;

  private final double bend;

  /** What the points of a curve share. */
  record Plane(Route first, Route second, Criterion criterion) {
    double[] place(SheetSolution solution) {
      Map<String, Double> values = solution.oscillator().parameters();
      return Stream.of(first, second)
          .mapToDouble(route -> values.getOrDefault(route.parameter(), Double.NaN))
          .toArray();
    }

    double[] spans() {
      return new double[] {first.span(), second.span()};
    }

    Optional<SheetSolution> charted(SheetSolution solution, boolean swapped) {
      return swapped ? solution.along(second, first) : solution.along(first, second);
    }

    double test(SheetSolution solution) {
      return criterion.test().applyAsDouble(solution);
    }
  }

  private CurveSolution(
      Plane plane,
      SheetSolution base,
      boolean swapped,
      double[] gradient,
      double[] direction,
      double[] velocity,
      double bend) {
    this.plane = plane;
    this.base = base;
    this.swapped = swapped;
    this.gradient = gradient;
    this.direction = direction;
    this.velocity = velocity;
    this.bend = bend;
  }

  /** The point of the curve near a special point of a slice along one of the parameters. */
  static Optional<Solution> first(Plane plane, SheetSolution near, boolean alongSecond) {
    return plane
        .charted(near, alongSecond)
        .flatMap(base -> at(plane, base, alongSecond, new double[] {1, 1}, false))
        .flatMap(
            rough ->
                rough
                    .corrected(0, new double[] {Math.signum(rough.gradient[0]), 0})
                    .or(() -> rough.corrected(0, Vectors.unit(rough.gradient))))
        .map(point -> point.slope() < 0 ? point.reversed() : point);
  }

  /**
   * The point with its gradient, facing any way. The differences go the way that the function
   * rises, which for a margin is into the solution's own regimes.
   */
  private static Optional<CurveSolution> at(
      Plane plane, SheetSolution base, boolean swapped, double[] rising, boolean mustBeReal) {
    double[] gradient = new double[2];
    double[][] motion = new double[2][];
    double here = plane.test(base);
    boolean real = !mustBeReal || base.isReal();
    for (int axis = 0; axis < 2; axis++) {
      double[] way = Vectors.axis(2, axis);
      for (int side = 1; side >= -1 && motion[axis] == null; side -= 2) {
        double step = side * Math.copySign(DIFFERENCE, rising[axis]);
        SheetSolution beside = base.shifted(step * way[0], step * way[1]).orElse(null);
        if (beside != null) {
          gradient[axis] = (plane.test(beside) - here) / step;
          motion[axis] =
              Vectors.times(
                  1 / step,
                  Vectors.quotient(
                      Vectors.minus(plane.place(beside), plane.place(base)), plane.spans()));
          real = real || beside.isReal();
        }
      }
    }
    double[] direction = Vectors.unit(new double[] {-gradient[1], gradient[0]});
    return real && motion[0] != null && motion[1] != null && Vectors.isFinite(direction)
        ? Optional.of(
            new CurveSolution(
                plane,
                base,
                swapped,
                gradient,
                direction,
                Matrices.transposeTimes(motion, direction),
                0))
        : Optional.empty();
  }

  private CurveSolution facing(double sense, double turn) {
    return new CurveSolution(
        plane,
        base,
        swapped,
        gradient,
        Vectors.times(sense, direction),
        Vectors.times(sense, velocity),
        turn);
  }

  /**
   * The root on the line across the curve this far ahead, by the secant method. A trial that has no
   * solution is drawn back towards one that had.
   */
  private Optional<CurveSolution> corrected(double length, double[] across) {
    double slope = Vectors.dot(gradient, across);
    double offset = -plane.test(base) / slope;
    double[] known = null;
    double retreat = RETREAT;
    for (int iteration = 0;
        iteration < MOST_ITERATIONS && Math.abs(offset) < length + Route.LONGEST_STEP;
        iteration++) {
      double[] move = Vectors.plus(Vectors.times(length, direction), offset, across);
      SheetSolution trial = base.shifted(move[0], move[1]).orElse(null);
      double miss = trial == null ? Double.NaN : plane.test(trial);
      if (trial == null || Double.isNaN(miss)) {
        if (known == null && iteration > 0) {
          break;
        }
        offset =
            known == null
                ? offset + BranchStep.MOST_BEND / 2 * length
                : offset + retreat * (known[0] - offset);
        retreat = known == null ? retreat : Math.sqrt(retreat);
        continue;
      }
      retreat = RETREAT;
      slope =
          known == null || Math.abs(offset - known[0]) < LOCATED
              ? slope
              : (miss - known[1]) / (offset - known[0]);
      double step = -miss / slope;
      if (Math.abs(step) < (plane.criterion().kind() == Kind.INFINITE_PERIOD ? DIFFERENCE : LOCATED)
          || (known != null
              && Math.abs(step) < ROUGHLY
              && Math.abs(miss) > Math.abs(known[1]) / 2)) {
        return arrived(trial, length == 0 ? 0 : 2 * (Math.abs(offset) - ROUGHLY) / length);
      }
      known = new double[] {offset, miss};
      offset += step;
    }
    return Optional.empty();
  }

  private Optional<CurveSolution> arrived(SheetSolution root, double stray) {
    return at(plane, root, swapped, gradient, true)
        .map(
            next -> {
              double along = Vectors.dot(next.direction, direction);
              return next.facing(
                  Math.copySign(1, along),
                  Math.max(stray, Math.acos(Math.min(1, Math.abs(along)))));
            })
        .map(CurveSolution::steepest);
  }

  /** The same point, with the parameters in their better roles. */
  private CurveSolution steepest() {
    int own = swapped ? 1 : 0;
    if (Math.abs(velocity[own]) < STEEPER * Math.abs(velocity[1 - own])
        || Math.abs(velocity[own]) < SLOW) {
      return this;
    }
    return plane
        .charted(base, !swapped)
        .flatMap(other -> at(plane, other, !swapped, new double[] {1, 1}, false))
        .map(other -> other.facing(Math.copySign(1, Vectors.dot(other.velocity, velocity)), bend))
        .orElse(this);
  }

  @Override
  public Optional<List<BranchStep.Finding>> findings(BranchStep step, Instability before) {
    CurveSolution last = (CurveSolution) step.last.member();
    List<Optional<BranchStep.Finding>> found = new ArrayList<>();
    if (Vectors.dot(velocity, last.velocity) < 0) {
      Kind kind = plane.criterion().kind() == Kind.FOLD ? Kind.CUSP : Kind.TURN;
      found.add(
          step.root(each -> Vectors.dot(velocity, ((CurveSolution) each).velocity), false)
              .map(root -> new BranchStep.Finding(kind, root)));
    } else if (slope() * last.slope() < 0
        && Math.max(Math.abs(slope()), Math.abs(last.slope())) > SLOW) {
      found.add(
          step.root(Solution::slope, true).map(root -> new BranchStep.Finding(Kind.TURN, root)));
    }
    Route range = plane.first();
    double beyond = plane.place(last.base)[0];
    if (!range.holds(beyond)) {
      double end = beyond < range.low() ? range.low() : range.high();
      found.add(
          step.root(each -> plane.place(((CurveSolution) each).base)[0] - end, false)
              .map(root -> new BranchStep.Finding(Kind.RANGE, root, true)));
    }
    for (Criterion.Event event : plane.criterion().events(base)) {
      ToDoubleFunction<Solution> test =
          each -> event.test().applyAsDouble(((CurveSolution) each).base);
      double size =
          Math.max(Math.abs(test.applyAsDouble(this)), Math.abs(test.applyAsDouble(last)));
      if (test.applyAsDouble(this) * test.applyAsDouble(last) < 0
          && (event.kind() != Kind.BAUTIN || size > VANISHING)) {
        Optional<BranchStep.Root> root = step.root(test, false);
        if (event.ends()
            || root.filter(
                    each -> Math.abs(test.applyAsDouble(each.nearest().member())) < POLE * size)
                .isPresent()) {
          found.add(root.map(each -> new BranchStep.Finding(event.kind(), each, event.ends())));
        }
      }
    }
    return Lists.all(found, Optional::isPresent)
        ? Optional.of(Lists.map(found, Optional::orElseThrow))
        : Optional.empty();
  }

  @Override
  public double value() {
    return plane.place(base)[1];
  }

  @Override
  public double period() {
    return base.period();
  }

  @Override
  public double slope() {
    return velocity[1];
  }

  @Override
  public double bend() {
    return bend;
  }

  @Override
  public Solution reversed() {
    return facing(-1, bend);
  }

  @Override
  public Optional<Solution> ahead(double length) {
    return length < 0
        ? reversed().ahead(-length).map(Solution::reversed)
        : corrected(length, Vectors.unit(gradient)).map(next -> next);
  }

  @Override
  public Optional<Solution> at(double value) {
    return Optional.empty();
  }

  @Override
  public List<Growth> modes() {
    return List.of();
  }

  @Override
  public Summary summary(boolean wanted) {
    return new CurveSummary(this, wanted);
  }

  @Override
  public Optional<Border> border() {
    return Optional.of(new Border(Kind.MEETING, true, Optional.empty()));
  }

  @Override
  public double shortestStep() {
    return DIFFERENCE;
  }
}
