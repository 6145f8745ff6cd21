package org.saltus.orbit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/**
 * Solves for a cycle again with every source of error made larger: a coarser tolerance, parameters
 * moved by several roundings, and a start moved the way that errors move it most. How far the
 * second solution differs then bounds the errors of the first.
 */
final class SecondSolution {
  /** The ratio of the two tolerances. */
  private static final double COARSER = 30;

  /** The coarsest tolerance that Settings allows. */
  private static final double COARSEST = 1e-6;

  /**
   * Parameters move by up to this many different numbers of roundings, so that their effects do not
   * cancel.
   */
  private static final int NUDGES = 8;

  /** A number whose last this many bits are zero was not rounded. */
  private static final int SPARE_BITS = 20;

  private SecondSolution() {}

  /** The second solution's oscillator. */
  static PreparedOscillator oscillator(ClosedOrbit orbit) {
    double tolerance = orbit.oscillator().settings().tolerance();
    return orbit
        .oscillator()
        .withTolerance(
            COARSER * tolerance > COARSEST
                ? tolerance / COARSER
                : COARSER * Math.max(Verification.FINEST, tolerance))
        .withParameters(nudged(orbit.oscillator().parameters()));
  }

  /** The second solution; empty if so small a change destroys the cycle. */
  static Optional<ClosedOrbit> of(ClosedOrbit orbit, PreparedOscillator oscillator) {
    return orbit
        .recurrenceOf(oscillator, orbit.lap().start())
        .flatMap(recurrence -> of(orbit, oscillator, recurrence));
  }

  private static Optional<ClosedOrbit> of(
      ClosedOrbit orbit, PreparedOscillator oscillator, Recurrence recurrence) {
    ReturnMap map = new ReturnMap(oscillator, recurrence, oscillator.searchBudget());
    return Optional.ofNullable(map.lap(recurrence.section().anchor().x()))
        .flatMap(first -> change(orbit, first).flatMap(change -> map.nearby(first, change)))
        .map(map::lap)
        .map(
            lap ->
                new ClosedOrbit(
                    oscillator,
                    new Lap(
                        map.admissibility(orbit.lap()).merged(lap.pieces()), orbit.lap().unit()),
                    map.monodromy(lap, oscillator.settings().tolerance()),
                    recurrence,
                    orbit.history(),
                    List.of(),
                    List.of()));
  }

  /**
   * Newton's step, and in the same sense the largest move that the first solution's errors could
   * cause.
   */
  private static Optional<double[]> change(ClosedOrbit orbit, Lap first) {
    Lap lap = orbit.lap();
    Monodromy derivative = orbit.monodromy();
    double[] unit = lap.unit();
    double[] generic = new double[unit.length];
    Arrays.setAll(generic, i -> Math.cos(1 + 2.0 * i * i) / unit[i]);
    return derivative
        .influence(generic)
        .flatMap(sensitive -> derivative.correction(worstMiss(orbit, sensitive), 0))
        .flatMap(
            move ->
                derivative
                    .correction(first.miss(), 0)
                    .map(
                        step ->
                            Vectors.plus(
                                step,
                                Math.copySign(
                                    1,
                                    Vectors.dot(
                                        Vectors.quotient(step, unit),
                                        Vectors.quotient(move, unit))),
                                move)));
  }

  /** A step's error in each variable, with these signs, as a miss within the section. */
  private static double[] worstMiss(ClosedOrbit orbit, double[] signs) {
    Lap lap = orbit.lap();
    double[] x = lap.start();
    double[] allowed = lap.pieces().get(0).control().allowedAt(x);
    double tolerance =
        lap.isExact() ? ReturnMap.LAP_ROUNDING : orbit.oscillator().settings().tolerance();
    double[] error = new double[x.length];
    // A variable that is exactly zero, as an extinct species is, has no error.
    Arrays.setAll(error, i -> x[i] == 0 ? 0 : Math.copySign(tolerance * allowed[i], signs[i]));
    return orbit.recurrence().section().projected(error, lap.end().regime().field(lap.end().x()));
  }

  /**
   * Equal numbers are rounded alike, so they move alike, and surfaces that coincide stay together.
   */
  private static Map<String, Double> nudged(Map<String, Double> parameters) {
    Map<Double, Integer> ranks = new HashMap<>();
    Map<String, Double> nudged = new LinkedHashMap<>(parameters);
    nudged.replaceAll(
        (name, value) -> {
          if (!isRounded(value)) {
            return value;
          }
          ranks.putIfAbsent(Math.abs(value), ranks.size());
          int rank = ranks.getOrDefault(Math.abs(value), 0) % NUDGES;
          return value
              + Math.copySign(Math.ulp(value), value) * (rank % 2 == 0 ? 2 : -2) * (1 + rank);
        });
    return nudged;
  }

  /** For each parameter, whether it may have been rounded. */
  static List<Boolean> rounded(Map<String, Double> parameters) {
    return Lists.map(List.copyOf(parameters.values()), SecondSolution::isRounded);
  }

  private static boolean isRounded(double value) {
    return Long.numberOfTrailingZeros(Double.doubleToLongBits(value)) < SPARE_BITS;
  }
}
