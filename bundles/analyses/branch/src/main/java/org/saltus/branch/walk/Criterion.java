package org.saltus.branch.walk;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.saltus.equilibrium.HopfPoint;
import org.saltus.support.Lists;

/**
 * The test function whose root is a special point of some kind, and the tests for what happens
 * along the curve of those roots.
 */
record Criterion(Kind kind, ToDoubleFunction<SheetSolution> test) {
  /**
   * The margin that vanishes at a border is told by comparing all with those this far behind it.
   */
  private static final double BEHIND = 1e-3;

  private static final double VANISHES = 0.02;
  private static final double LEAST_MARGIN = 1e-7;

  /**
   * Where a leg vanishes at the border, nothing can be solved for beyond it, so the margin is held
   * at what it is this far inside.
   */
  private static final double INSIDE = 1e-7;

  /**
   * That of a special point, as seen from one of its sides; empty if no function is known for it.
   */
  static Optional<Criterion> of(Kind kind, SheetSolution at, boolean onlyPassable) {
    return switch (kind) {
      case FOLD -> Optional.of(new Criterion(kind, Solution::slope));
      case HOPF ->
          Optional.of(
              new Criterion(
                  kind,
                  solution ->
                      pair(eigenvalues(solution), (a, b) -> a.add(b).getReal())[0]
                          / ((RestSolution) solution).pace()));
      case TORUS ->
          Optional.of(
              new Criterion(
                  kind,
                  solution ->
                      pair(multipliers(solution), (a, b) -> a.multiply(b).getReal() - 1)[0]));
      case PERIOD_DOUBLING ->
          Optional.of(
              new Criterion(
                  kind,
                  solution ->
                      Collections.min(
                                  multipliers(solution),
                                  Comparator.comparingDouble(each -> each.add(1).norm()))
                              .getReal()
                          + 1));
      case INFINITE_PERIOD -> Optional.of(lingering(at));
      case GRAZING, BORDER -> vanishing(kind, at, onlyPassable);
      default -> Optional.empty();
    };
  }

  /**
   * A cycle of a long period stands for the limit. How near it is depends on the period in units of
   * its saddle's own time, so that is held, if it has one.
   */
  private static Criterion lingering(SheetSolution at) {
    ToDoubleFunction<SheetSolution> pace =
        Double.isFinite(saddlePace(at)) ? Criterion::saddlePace : solution -> 1;
    double held = at.period() * pace.applyAsDouble(at);
    return new Criterion(
        Kind.INFINITE_PERIOD,
        solution -> Math.log(solution.period() * pace.applyAsDouble(solution) / held));
  }

  private static double saddlePace(SheetSolution solution) {
    OrbitSummary orbit = (OrbitSummary) solution.summary(true);
    return orbit
        .stall()
        .flatMap(x -> OrbitEnding.rest(orbit, x))
        .map(
            saddle ->
                1
                    / saddle.eigenvalues().stream()
                        .mapToDouble(each -> 1 / Math.abs(each.re()))
                        .sum())
        .orElse(Double.NaN);
  }

  private static Optional<Criterion> vanishing(Kind kind, SheetSolution at, boolean onlyPassable) {
    List<SheetSolution> beside =
        Stream.of(-BEHIND, BEHIND).flatMap(length -> at.shifted(length, 0).stream()).toList();
    boolean passable = beside.size() == 2;
    Map<Object, Double> here = at.margins();
    Map<Object, Double> behind =
        beside.stream()
            .filter(each -> (passable || !onlyPassable) && each.isReal())
            .findFirst()
            .map(SheetSolution::margins)
            .orElse(Map.of());
    ToDoubleFunction<Object> share =
        way -> Math.abs(here.getOrDefault(way, Double.NaN)) / behind.getOrDefault(way, Double.NaN);
    return behind.keySet().stream()
        .filter(
            way ->
                behind.getOrDefault(way, 0.0) > LEAST_MARGIN && share.applyAsDouble(way) < VANISHES)
        .min(Comparator.comparingDouble(share))
        .map(
            way -> {
              double held = passable ? 0 : behind.getOrDefault(way, 0.0) * INSIDE / BEHIND;
              return new Criterion(
                  kind, solution -> solution.margins().getOrDefault(way, Double.NaN) - held);
            });
  }

  private static List<Complex> eigenvalues(Solution solution) {
    return Lists.map(
        ((RestSolution) solution).equilibrium().eigenvalues(),
        each -> new Complex(each.re(), each.im()));
  }

  private static List<Complex> multipliers(Solution solution) {
    return Lists.map(
        ((CycleSolution) solution).member().transverse(),
        each -> new Complex(each.re(), each.im()));
  }

  /**
   * Of the pairs that are real or conjugate, the one at which a function is nearest to zero: that
   * value, and the square of half their difference. Both are smooth where a pair becomes real.
   */
  private static double[] pair(
      List<Complex> values, ToDoubleBiFunction<Complex, Complex> function) {
    double[] best = {Double.NaN, Double.NaN};
    for (int i = 0; i < values.size(); i++) {
      for (Complex b : values.subList(0, i)) {
        Complex a = values.get(i);
        boolean paired =
            a.getImaginary() == -b.getImaginary()
                && (a.getImaginary() == 0 || a.getReal() == b.getReal());
        double value = function.applyAsDouble(a, b);
        best =
            paired && !(Math.abs(value) >= Math.abs(best[0]))
                ? new double[] {value, a.subtract(b).square().getReal() / 4}
                : best;
      }
    }
    return best;
  }

  /**
   * What may happen along the curve, but for a cusp.
   *
   * @param kind what it is
   * @param test changes sign there
   * @param ends whether the curve ends there
   */
  record Event(Kind kind, ToDoubleFunction<SheetSolution> test, boolean ends) {}

  List<Event> events(SheetSolution at) {
    if (kind == Kind.HOPF) {
      return List.of(
          new Event(
              Kind.BOGDANOV_TAKENS,
              solution -> pair(eigenvalues(solution), (a, b) -> a.add(b).getReal())[1],
              true),
          new Event(
              Kind.BAUTIN,
              solution ->
                  ((RestSolution) solution).hopf().map(HopfPoint::lyapunov).orElse(Double.NaN),
              false));
    }
    if (kind == Kind.TORUS) {
      return List.of(
          new Event(
              Kind.MEETING,
              solution -> pair(multipliers(solution), (a, b) -> a.multiply(b).getReal() - 1)[1],
              true));
    }
    return kind == Kind.FOLD && at instanceof RestSolution && at.modes().size() > 1
        ? List.of(
            new Event(
                Kind.BOGDANOV_TAKENS,
                solution ->
                    eigenvalues(solution).stream()
                        .sorted(Comparator.comparingDouble(Complex::norm))
                        .limit(2)
                        .mapToDouble(Complex::getReal)
                        .sum(),
                false))
        : List.of();
  }
}
