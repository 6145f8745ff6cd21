package org.saltus.amplitude.modes;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.util.FastMath;
import org.saltus.Matrix;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.State;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Contours;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;
import org.saltus.support.Cores;
import org.saltus.support.Numbers;

/**
 * Level curves of σ, the coordinate that decays as exp(κt) along every trajectory of a planar
 * model.
 */
final class Isostables {
  private static final int CELLS = 48;

  /** The grid reaches this share of the cycle's range beyond it. */
  private static final double MARGIN = 0.3;

  /** This near to the cycle, as a share of its range, σ is I times the displacement. */
  private static final double LINEAR = 1e-4;

  private static final int MOST_WAITS = 5000;
  private static final int MOST_REFINEMENTS = 8;

  /** A point of a curve has its level to this share. */
  private static final double FOUND = 1e-3;

  private final PhaseResponse response;
  private final LimitCycle cycle;
  private final FloquetMode mode;
  private final PhaseAnalyzer phases;
  private final double[] low = new double[2];
  private final double[] range = new double[2];

  private record Level(double level, Matrix lines) implements AmplitudeAnalyzer.Isostable {}

  Isostables(PhaseResponse response, FloquetMode mode, PhaseAnalyzer phases) {
    this.response = response;
    this.mode = mode;
    this.phases = phases;
    cycle = response.cycle();
    for (int i = 0; i < 2; i++) {
      int variable = i;
      DoubleSummaryStatistics values =
          cycle.pieces().stream()
              .flatMapToDouble(
                  piece ->
                      DoubleStream.concat(
                              Arrays.stream(piece.knots()),
                              IntStream.range(0, CELLS)
                                  .mapToDouble(k -> piece.duration() * k / CELLS))
                          .map(time -> piece.state(time)[variable]))
              .summaryStatistics();
      range[i] = Math.max(values.getMax() - values.getMin(), LINEAR * cycle.scale()[i]);
      low[i] = values.getMin();
    }
  }

  /** The levels part the grid's points on each side into equal shares. */
  List<AmplitudeAnalyzer.Isostable> levels(int count) {
    List<double[][]> grid =
        Cores.map(
            CELLS + 1,
            j ->
                IntStream.rangeClosed(0, CELLS)
                    .mapToObj(i -> point(along(0, j), along(1, i)))
                    .toArray(double[][]::new),
            share ->
                cycle.oscillator().settings().progress().report("measuring isostables", share));
    double[] levels =
        IntStream.of(-1, 1)
            .boxed()
            .flatMapToDouble(
                side -> {
                  double[] values =
                      grid.stream()
                          .flatMap(Stream::of)
                          .mapToDouble(point -> point[2])
                          .filter(value -> value * side > 0)
                          .sorted()
                          .toArray();
                  return IntStream.range(0, values.length == 0 ? 0 : count)
                      .mapToDouble(
                          k ->
                              Double.parseDouble(
                                  Numbers.rounded(
                                      values[values.length * (k + 1) / (count + 1)], 2)));
                })
            .distinct()
            .toArray();
    return Cores.map(levels.length, k -> level(grid, levels[k]), share -> {});
  }

  private double along(int variable, int k) {
    return low[variable] + range[variable] * (-MARGIN + (1 + 2 * MARGIN) * (k + 0.0382) / CELLS);
  }

  private AmplitudeAnalyzer.Isostable level(List<double[][]> grid, double level) {
    // Far from the cycle σ grows by orders of magnitude, which this evens out.
    UnaryOperator<double[]> excess =
        point ->
            new double[] {
              point[0], point[1], FastMath.asinh(point[2] / level) - FastMath.asinh(1.0)
            };
    List<double[]> lines =
        Contours.of(
            grid.stream().map(row -> Stream.of(row).map(excess).toArray(double[][]::new)).toList(),
            (from, to) -> {
              double[][] ends = {from, to};
              for (int step = 0; step < MOST_REFINEMENTS; step++) {
                double[] guess = Contours.interpolated(ends[0], ends[1]);
                double[] found = excess.apply(point(guess[0], guess[1]));
                if (!(Math.abs(found[2]) > FOUND)) {
                  return Double.isNaN(found[2]) ? new double[] {Double.NaN, Double.NaN} : found;
                }
                int side = (found[2] < 0) == (ends[0][2] < 0) ? 0 : 1;
                ends[1 - side] =
                    new double[] {
                      ends[1 - side][0],
                      ends[1 - side][1],
                      ends[1 - side][2] * Math.max(0.1, 1 - found[2] / ends[side][2])
                    };
                ends[side] = found;
              }
              return new double[] {Double.NaN, Double.NaN};
            });
    return new Level(level, Matrix.of(lines.toArray(double[][]::new)));
  }

  private double[] point(double x, double y) {
    State state = State.of(new double[] {x, y}, new double[0]);
    return new double[] {x, y, Attempt.result(() -> coordinate(state)).orElse(Double.NaN)};
  }

  /** Follows a state beside the point of the cycle that has its phase, until the two are near. */
  private double coordinate(State start) {
    double phase = phases.phaseOf(response, start);
    double rate = mode.exponent().re();
    double wait = Math.min(0.618 * cycle.period(), -0.5 / rate);
    State state = start;
    for (int k = 0; k < MOST_WAITS; k++) {
      LimitCycle.Place place = cycle.locate(phase + k * wait / cycle.period());
      double[] offset =
          Vectors.minus(state.variables(), cycle.pieces().get(place.piece()).state(place.time()));
      if (Vectors.size(offset, range) < LINEAR) {
        Complex near =
            ComplexVectors.dot(
                mode.response(place.piece(), place.time()), Arrays.copyOf(offset, 4));
        return (mode.exponent().im() == 0 ? near.getReal() : near.norm())
            * Math.exp(-rate * k * wait);
      }
      state = cycle.oscillator().advance(state, wait);
    }
    return Double.NaN;
  }
}
