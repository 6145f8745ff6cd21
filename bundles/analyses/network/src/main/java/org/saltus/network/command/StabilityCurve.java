package org.saltus.network.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.network.MasterStability;
import org.saltus.numerics.Roots;
import org.saltus.support.Cores;

/**
 * The exponent of synchrony along a range.
 *
 * @param axis what the range is of: beta, or a graph's strength
 * @param values the samples of the range
 * @param exponents the exponent at each
 * @param stable the ends of each interval in which it is negative
 * @param reach the β that a unit of the range gives, for each eigenvalue
 */
record StabilityCurve(
    String axis, double[] values, double[] exponents, List<double[]> stable, List<double[]> reach) {
  /** However few samples are shown, intervals are looked for with so many. */
  private static final int LEAST_SEARCHED = 200;

  /** An exponent is resolved to this much per period. */
  private static final double RESOLVED = 1e-9;

  /** Beside 0, where the exponent vanishes, its sign is read at this share of a sample's width. */
  private static final double BESIDE = 1e-3;

  static StabilityCurve of(
      MasterStability function,
      Optional<List<double[]>> eigenvalues,
      double low,
      double high,
      int samples) {
    List<double[]> reach = eigenvalues.orElse(List.of(new double[] {1, 0}));
    double noise = RESOLVED / function.cycle().period();
    DoubleUnaryOperator curve =
        value -> {
          double exponent =
              reach.stream()
                  .mapToDouble(each -> function.exponent(value * each[0], value * each[1]))
                  .max()
                  .orElseThrow();
          return Math.abs(exponent) < noise ? 0 : exponent;
        };
    double beside = BESIDE * (high - low) / LEAST_SEARCHED;
    double[] places =
        DoubleStream.concat(
                Arrays.stream(even(low, high, Math.max(samples, LEAST_SEARCHED))),
                DoubleStream.of(-beside, 0, beside).filter(value -> value > low && value < high))
            .sorted()
            .distinct()
            .toArray();
    List<Double> found =
        Cores.map(
            places.length,
            k -> curve.applyAsDouble(places[k]),
            share ->
                function
                    .cycle()
                    .oscillator()
                    .settings()
                    .progress()
                    .report("following the exponent", share));
    List<double[]> stable = new ArrayList<>();
    double from = low;
    for (int k = 1; k < places.length; k++) {
      if ((found.get(k - 1) < 0) != (found.get(k) < 0)) {
        double root =
            found.get(k - 1) == 0
                ? places[k - 1]
                : found.get(k) == 0
                    ? places[k]
                    : Roots.between(
                        curve, places[k - 1], found.get(k - 1), places[k], found.get(k));
        if (found.get(k - 1) < 0) {
          stable.add(new double[] {from, root});
        }
        from = root;
      }
    }
    if (found.get(places.length - 1) < 0) {
      stable.add(new double[] {from, high});
    }
    double[] values = even(low, high, samples);
    return new StabilityCurve(
        eigenvalues.isPresent() ? "strength" : "beta",
        values,
        Arrays.stream(values).map(curve).toArray(),
        stable,
        reach);
  }

  private static double[] even(double low, double high, int intervals) {
    return IntStream.rangeClosed(0, intervals)
        .mapToDouble(k -> low + (high - low) * k / intervals)
        .toArray();
  }
}
