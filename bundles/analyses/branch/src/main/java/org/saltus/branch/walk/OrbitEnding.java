package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.cycle.FamilyMember;
import org.saltus.cycle.State;
import org.saltus.equilibrium.Equilibria;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;

/**
 * Watches the points of a walk for a limit that it cannot reach: a cycle of no size, or of infinite
 * period.
 */
final class OrbitEnding implements Ending {
  /** A cycle that has shrunk to this share of the largest is near enough to extrapolate from. */
  private static final double SMALL = 5e-3;

  /** Points that are extrapolated from differ by this factor in size, or in period. */
  private static final double APART = 1.3;

  /** Two extrapolations must agree to this share of the range or, if the walk is stuck, to that. */
  private static final double AGREED = 1e-8;

  private static final double ROUGHLY_AGREED = 1e-6;

  /**
   * A cycle with a growing period is stalling if it is this slow somewhere, while its extremes
   * change this little.
   */
  private static final double STALLED = 0.02;

  private static final double SAME_SHAPE = 0.02;

  /**
   * Two extrapolations of its parameter must agree to this share of the range, and be that near.
   */
  private static final double SETTLED = 3e-7;

  private static final double NEAR = 1e-4;
  private static final double LEAST_POWER = 0.5;
  private static final double MOST_POWER = 60;

  /**
   * A shrinking cycle loses at most this share of its size in one step, or it would pass through a
   * point.
   */
  private static final double SHRINKING = 0.4;

  /**
   * A Hopf point is solved for from a cycle of this size, if a straight line leads there to within
   * that share.
   */
  private static final double NEAR_HOPF = 0.05;

  private static final double STRAIGHT = 0.1;

  private final Route route;
  private final double span;
  private final double[] widest;
  private final List<OrbitSummary> shrinking = new ArrayList<>();
  private final List<OrbitSummary> slowing = new ArrayList<>();
  private OrbitSummary last;

  OrbitEnding(OrbitSummary first, Route route) {
    this.route = route;
    span = route.span();
    widest = first.range();
    last = first;
  }

  /** The size of a cycle, as a share of the largest so far. */
  double size(OrbitSummary orbit) {
    return orbit.range()[leader(orbit)] / widest[leader(orbit)];
  }

  /**
   * The variable that is largest beside its own largest range, among those that are more than
   * rounding.
   */
  private int leader(OrbitSummary orbit) {
    double[] range = orbit.range();
    double[] high = orbit.high();
    return IntStream.range(0, range.length)
        .filter(
            i ->
                widest[i] > Math.ulp(1f) * Math.abs(high[i])
                    && widest[i] > Math.ulp(1f) * Math.ulp(1f) * Vectors.largest(widest))
        .boxed()
        .max(Comparator.comparingDouble(i -> range[i] / widest[i]))
        .orElse(0);
  }

  @Override
  public double observe(Summary point) {
    OrbitSummary orbit = (OrbitSummary) point;
    double[] range = orbit.range();
    Arrays.setAll(widest, i -> Math.max(widest[i], range[i]));
    boolean alike = orbit.sequence().size() == last.sequence().size();
    note(shrinking, orbit, alike && size(orbit) < size(last), each -> 1 / size(each));
    note(slowing, orbit, alike && orbit.period() > last.period(), OrbitSummary::period);
    double lost = size(last) - size(orbit);
    last = orbit;
    return lost > 0 ? SHRINKING * size(orbit) / lost : Double.POSITIVE_INFINITY;
  }

  /** Keeps the points of a trend, the latest first. */
  private static void note(
      List<OrbitSummary> trend,
      OrbitSummary orbit,
      boolean continues,
      ToDoubleFunction<OrbitSummary> measure) {
    if (!continues) {
      trend.clear();
    }
    if (trend.isEmpty()
        || measure.applyAsDouble(orbit) > APART * measure.applyAsDouble(trend.get(0))) {
      trend.add(0, orbit);
    }
  }

  @Override
  public Optional<SpecialPoint> limit(boolean stuck) {
    return hopf().or(() -> vanishing(stuck)).or(() -> stalling(stuck));
  }

  /**
   * The Hopf point of the equilibrium inside a small cycle, if no fold can lie on the way there.
   */
  private Optional<SpecialPoint> hopf() {
    if (shrinking.size() < 3 || size(last) > NEAR_HOPF || !last.sequence().isEmpty()) {
      return Optional.empty();
    }
    int variable = leader(last);
    double way =
        atZero(2, orbit -> Math.pow(orbit.range()[variable], 2), OrbitSummary::value)
            - last.value();
    return rest(last, Vectors.plus(last.low(), 0.5, last.range()))
        .flatMap(rest -> RestSolution.of(rest, route))
        .map(rest -> way > 0 ? rest : rest.reversed())
        .flatMap(
            from -> {
              double length = 2 * Math.abs(way / span / from.slope()) + BranchStep.CREEPING;
              return from.ahead(length)
                  .flatMap(
                      to ->
                          new BranchStep(from, length, to, span)
                              .findings(Solution.Instability.of(from)));
            })
        .stream()
        .flatMap(List::stream)
        .filter(
            found ->
                found.kind() == Kind.HOPF
                    && Math.abs(found.root().period() / last.period() - 1) < STRAIGHT
                    && Math.abs(found.root().value() - last.value() - way)
                        < STRAIGHT * Math.abs(way) + AGREED * span)
        .findFirst()
        .map(
            found ->
                new SpecialPoint(Kind.HOPF, found.root().value(), found.root().period(), last));
  }

  /**
   * The equilibrium that is nearest to a state, at the parameters of an orbit, if it is within the
   * orbit's size.
   */
  static Optional<Equilibrium> rest(OrbitSummary orbit, double[] x) {
    FamilyMember member = orbit.member();
    ToDoubleFunction<Equilibrium> distance =
        rest -> Vectors.distance(rest.state().variables(), x, orbit.size());
    return Equilibria.from(
            member.oscillator(), List.of(State.of(x, member.pieces().get(0).discrete())))
        .stream()
        .filter(rest -> distance.applyAsDouble(rest) < 0.5)
        .min(Comparator.comparingDouble(distance));
  }

  /**
   * At a Hopf point the parameter is smooth in the square of the size, and on a surface in the
   * size.
   */
  private Optional<SpecialPoint> vanishing(boolean stuck) {
    if (shrinking.size() < 4 || size(last) > (stuck ? Math.sqrt(SMALL) : SMALL)) {
      return Optional.empty();
    }
    boolean smooth = last.sequence().isEmpty();
    int variable = leader(last);
    ToDoubleFunction<OrbitSummary> size =
        orbit -> Math.pow(orbit.range()[variable], smooth ? 2 : 1);
    int count = smooth ? 3 : 4;
    double value = atZero(count, size, OrbitSummary::value);
    return Math.abs(value - atZero(count - 1, size, OrbitSummary::value))
            < (stuck ? ROUGHLY_AGREED : AGREED) * span
        ? Optional.of(
            new SpecialPoint(
                smooth ? Kind.HOPF : Kind.COLLAPSE,
                value,
                Math.max(0, atZero(count, size, OrbitSummary::period)),
                last))
        : Optional.empty();
  }

  /** Lagrange's polynomial through the latest points. */
  private double atZero(
      int count, ToDoubleFunction<OrbitSummary> abscissa, ToDoubleFunction<OrbitSummary> ordinate) {
    double[] x = shrinking.stream().limit(count).mapToDouble(abscissa).toArray();
    return IntStream.range(0, count)
        .mapToDouble(
            a ->
                IntStream.range(0, count)
                    .filter(b -> b != a)
                    .mapToDouble(b -> x[b] / (x[b] - x[a]))
                    .reduce(
                        ordinate.applyAsDouble(shrinking.get(a)),
                        (product, factor) -> product * factor))
        .sum();
  }

  private Optional<SpecialPoint> stalling(boolean stuck) {
    if (slowing.size() < 4
        || last.slowest > STALLED
        || last.shapeChange(slowing.get(1)) > SAME_SHAPE) {
      return Optional.empty();
    }
    // At a saddle-node the parameter goes with a power of the period, and at a saddle
    // exponentially.
    DoubleUnaryOperator law =
        Collections.min(
            List.<DoubleUnaryOperator>of(Math::log, ratio -> ratio - 1),
            Comparator.comparingDouble(
                each -> Math.abs(atInfinity(0, each) - atInfinity(1, each))));
    double value = atInfinity(0, law);
    return Math.abs(value - atInfinity(1, law)) < (stuck ? NEAR : SETTLED) * span
            && Math.abs(value - last.value()) < NEAR * span
        ? Optional.of(new SpecialPoint(Kind.INFINITE_PERIOD, value, Double.POSITIVE_INFINITY, last))
        : Optional.empty();
  }

  /**
   * The limit through three points, if the parameter decays exponentially in this function of the
   * period.
   */
  private double atInfinity(int latest, DoubleUnaryOperator law) {
    double[] p = slowing.stream().skip(latest).limit(3).mapToDouble(OrbitSummary::value).toArray();
    double[] t =
        slowing.stream()
            .skip(latest)
            .limit(3)
            .mapToDouble(orbit -> orbit.period() / slowing.get(latest).period())
            .map(ratio -> Math.exp(law.applyAsDouble(ratio)))
            .toArray();
    DoubleUnaryOperator misfit =
        power ->
            (1 - Math.pow(t[1], -power)) / (Math.pow(t[1], -power) - Math.pow(t[2], -power))
                - (p[0] - p[1]) / (p[1] - p[2]);
    double power =
        misfit.applyAsDouble(LEAST_POWER) * misfit.applyAsDouble(MOST_POWER) < 0
            ? Roots.between(misfit, LEAST_POWER, MOST_POWER)
            : MOST_POWER;
    return p[0] + (p[0] - p[1]) / (Math.pow(t[1], -power) - 1);
  }
}
