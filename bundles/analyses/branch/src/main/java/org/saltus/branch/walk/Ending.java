package org.saltus.branch.walk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.branch.Branch;
import org.saltus.numerics.Roots;
import org.saltus.numerics.Vectors;

/**
 * Watches the points of a walk for a limit that it cannot reach: a cycle of no size, or of infinite
 * period.
 */
final class Ending {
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

  private final double span;
  private final double[] widest;
  private final List<OrbitSummary> shrinking = new ArrayList<>();
  private final List<OrbitSummary> slowing = new ArrayList<>();
  private OrbitSummary last;

  Ending(OrbitSummary first, double span) {
    this.span = span;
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

  void observe(OrbitSummary orbit) {
    double[] range = orbit.range();
    Arrays.setAll(widest, i -> Math.max(widest[i], range[i]));
    boolean alike = orbit.sequence().size() == last.sequence().size();
    note(shrinking, orbit, alike && size(orbit) < size(last), each -> 1 / size(each));
    note(slowing, orbit, alike && orbit.period() > last.period(), OrbitSummary::period);
    last = orbit;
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

  /** The limit, if it is known well enough. */
  Optional<SpecialPoint> limit(boolean stuck) {
    return vanishing(stuck).or(() -> stalling(stuck));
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
                smooth ? Branch.Kind.HOPF : Branch.Kind.COLLAPSE,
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
    double value = atInfinity(0);
    return Math.abs(value - atInfinity(1)) < (stuck ? NEAR : SETTLED) * span
            && Math.abs(value - last.value()) < NEAR * span
        ? Optional.of(
            new SpecialPoint(Branch.Kind.INFINITE_PERIOD, value, Double.POSITIVE_INFINITY, last))
        : Optional.empty();
  }

  /**
   * The limit of a power of the period through three points. A saddle's faster law gets a high
   * power.
   */
  private double atInfinity(int latest) {
    double[] p = slowing.stream().skip(latest).limit(3).mapToDouble(OrbitSummary::value).toArray();
    double[] t =
        slowing.stream()
            .skip(latest)
            .limit(3)
            .mapToDouble(orbit -> orbit.period() / slowing.get(latest).period())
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
