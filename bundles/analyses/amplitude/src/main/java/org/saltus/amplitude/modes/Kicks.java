package org.saltus.amplitude.modes;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.Matrix;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.amplitude.AmplitudeAnalyzer;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.State;
import org.saltus.numerics.Frame;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.PeriodicSchur;
import org.saltus.numerics.PeriodicVector;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Cores;

/**
 * The responses from simulation alone. A small kick would decay out of sight within a lap, so the
 * lap is cut into legs, and each variable is kicked afresh at the start of each. The response is
 * the left eigenvector of what the legs do to the kicks.
 */
final class Kicks {
  private static final int MOST_PHASES = 32;
  private static final int MOST_VARIABLES = 100;
  private static final double KICK = 1e-6;
  private static final double TOLERANCE = 1e-13;

  /** A kick is no smaller than if its variable had this share of its scale. */
  private static final double LEAST_SIZE = 1e-2;

  /** A leg starts at least this far from a jump, in cycles. */
  private static final double CLEAR = 1e-3;

  /** A leg is halved if a mode changes by more than e to this power in it. */
  private static final double MOST_DECAY = 2;

  /** It is halved too if it stretches a kick so much, or bends it by this share. */
  private static final double MOST_STRETCH = 30;

  private static final double MOST_BEND = 3e-4;

  /** But no leg is shorter than this, in cycles. */
  private static final double SHORTEST = 1e-8;

  /** Nor are there more than these between two shown phases. */
  private static final int MOST_PARTS = 500;

  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final double[] scale;
  private final double[] shown;
  private final double[] starts;
  private final PeriodicSchur schur;

  private record Measured(double[] phases, Matrix measured, double error)
      implements AmplitudeAnalyzer.Check {
    @Override
    public double[] phases() {
      return phases.clone();
    }
  }

  Kicks(List<FloquetMode> modes, int samples) {
    cycle = modes.get(0).cycle();
    scale = cycle.scale();
    if (scale.length > MOST_VARIABLES) {
      throw new SaltusException(
          Reason.LIMIT,
          "The direct check of amplitudes is for up to 100 variables. Leave out --check.");
    }
    int stride = 1 + (samples - 1) / MOST_PHASES;
    double[] clear =
        IntStream.range(0, samples)
            .filter(k -> k % stride == 0)
            .mapToDouble(k -> (double) k / samples)
            .filter(this::isClear)
            .toArray();
    shown =
        clear.length > 0
            ? clear
            : new double[] {cycle.pieces().get(cycle.anchor()).start() / cycle.period()};
    oscillator =
        cycle
            .oscillator()
            .withTolerance(Math.min(TOLERANCE, cycle.oscillator().settings().tolerance()));
    starts =
        Cores.map(
                shown.length,
                k -> cut(modes, shown[k], k + 1 < shown.length ? shown[k + 1] : shown[0] + 1),
                share -> oscillator.settings().progress().report("choosing where to kick", share))
            .stream()
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();

    // The last leg comes first, since responses are carried backwards.
    schur =
        new PeriodicSchur(
            Cores.map(
                starts.length,
                k -> leg(starts.length - 1 - k),
                share -> oscillator.settings().progress().report("kicking", share)));
  }

  private boolean isClear(double phase) {
    return IntStream.range(0, cycle.pieces().size())
        .allMatch(
            k -> {
              Piece piece = cycle.pieces().get(k);
              double[] next = cycle.pieces().get((k + 1) % cycle.pieces().size()).state(0);
              return Phases.apart(phase, (piece.start() + piece.duration()) / cycle.period())
                      > CLEAR
                  || (piece.exit().isEmpty()
                      && Vectors.distance(piece.state(piece.duration()), next, scale) < CLEAR);
            });
  }

  /** The starts of the legs between two phases. The longest is halved first. */
  private double[] cut(List<FloquetMode> modes, double first, double last) {
    DoubleStream.Builder phases = DoubleStream.builder();
    Deque<double[]> open = new ArrayDeque<>(List.of(new double[] {first, last}));
    for (int parts = 1; !open.isEmpty(); ) {
      double from = open.element()[0];
      double to = open.remove()[1];
      OptionalDouble middle =
          DoubleStream.of(0.5, 0.3, 0.7)
              .map(share -> from + share * (to - from))
              .filter(this::isClear)
              .findFirst();
      if (middle.isPresent()
          && to - from > SHORTEST
          && parts < MOST_PARTS
          && (isSteep(modes, from, to) || isSensitive(from, to))) {
        open.add(new double[] {from, middle.orElseThrow()});
        open.add(new double[] {middle.orElseThrow(), to});
        parts++;
      } else {
        phases.add(from);
      }
    }
    return phases.build().toArray();
  }

  private boolean isSteep(List<FloquetMode> modes, double from, double to) {
    return to - from > 2.0 / MOST_PHASES
        || modes.stream()
            .anyMatch(
                mode ->
                    Math.abs(
                            mode.exponent().re() * (to - from) * cycle.period()
                                + Math.log(size(mode, to) / size(mode, from)))
                        > MOST_DECAY);
  }

  /** Whether one kick to all variables grows too much, or out of proportion. */
  private boolean isSensitive(double from, double to) {
    State start = cycle.stateAt(from);
    int[] sides = cycle.restSides(cycle.locate(from));
    double[] kick = Frame.generic(1, scale.length)[0];
    Arrays.setAll(
        kick, i -> (sides[i] == 0 ? kick[i] : sides[i] * Math.abs(kick[i])) * kick(start, i));
    double[][] ends =
        IntStream.range(0, 3)
            .mapToObj(times -> after(start, Vectors.times(times, kick), to - from))
            .toArray(double[][]::new);
    double[] change = Vectors.minus(ends[1], ends[0]);
    double grown = Math.max(Vectors.size(change, scale), Vectors.size(kick, scale));
    return grown > MOST_STRETCH * Vectors.size(kick, scale)
        || Vectors.distance(Vectors.minus(ends[2], ends[1]), change, scale) > MOST_BEND * grown;
  }

  private double kick(State start, int variable) {
    return KICK * Math.max(Math.abs(start.variables()[variable]), LEAST_SIZE * scale[variable]);
  }

  private double[] after(State start, double[] kick, double cycles) {
    return oscillator.advance(oscillator.kick(start, kick), cycles * cycle.period()).variables();
  }

  private double size(FloquetMode mode, double phase) {
    LimitCycle.Place place = cycle.locate(phase);
    return Vectors.size(mode.direction(place.piece(), place.time()), Vectors.joined(scale, scale));
  }

  /** What kicks across the cycle have become by the end of a leg, in units of the scale. */
  private double[][] leg(int index) {
    State start = cycle.stateAt(starts[index]);
    double length = (index + 1 < starts.length ? starts[index + 1] : starts[0] + 1) - starts[index];
    int[] sides = cycle.restSides(cycle.locate(starts[index]));
    double[][] rows = new double[scale.length][];
    for (int i = 0; i < rows.length; i++) {
      double[] kick = new double[scale.length];
      kick[i] = kick(start, i);
      DoubleFunction<double[]> after = times -> after(start, Vectors.times(times, kick), length);
      double[] change =
          sides[i] == 0
              ? Vectors.minus(after.apply(1), after.apply(-1))
              : Vectors.times(
                  sides[i],
                  Vectors.plus(
                      Vectors.minus(
                          Vectors.times(4, after.apply(sides[i])), after.apply(2 * sides[i])),
                      -3,
                      after.apply(0)));
      rows[i] = Vectors.quotient(Vectors.times(scale[i] / (2 * kick[i]), change), scale);
    }
    return Matrices.product(
        Matrices.product(across(starts[index]), rows),
        Matrices.transpose(across(starts[(index + 1) % starts.length])));
  }

  /**
   * Axes for the responses that a shift along the cycle does not show in, which leaves out the
   * trivial mode.
   */
  private double[][] across(double phase) {
    LimitCycle.Place place = cycle.locate(phase);
    return Matrices.tangentBasis(
        Vectors.quotient(cycle.pieces().get(place.piece()).field(place.time()), scale));
  }

  AmplitudeAnalyzer.Check check(FloquetMode mode) {
    Complex expected =
        new Complex(mode.exponent().re(), mode.exponent().im()).multiply(cycle.period());
    PeriodicSchur.Root root =
        schur.roots().stream()
            .min(
                Comparator.comparingDouble(
                    each -> ComplexVectors.apart(each.logarithm(), expected)))
            .orElseThrow();
    PeriodicVector vector = schur.vector(root);
    double[] both = Vectors.joined(scale, scale);
    DoubleFunction<double[]> unscaled =
        phase -> {
          int factor = starts.length - Vectors.interval(starts, phase);
          return ComplexVectors.times(
              root.logarithm().multiply(phase - starts[0] - 1).add(vector.logarithm(factor)).exp(),
              Vectors.quotient(
                  Vectors.joined(
                      Matrices.transposeTimes(across(phase), vector.re(factor)),
                      Matrices.transposeTimes(across(phase), vector.im(factor))),
                  both));
        };
    LimitCycle.Place first = cycle.locate(shown[0]);
    Complex factor =
        ComplexVectors.dot(unscaled.apply(shown[0]), mode.direction(first.piece(), first.time()))
            .reciprocal();
    double[][] measured =
        Arrays.stream(shown)
            .mapToObj(phase -> ComplexVectors.times(factor, unscaled.apply(phase)))
            .toArray(double[][]::new);
    double error =
        IntStream.range(0, shown.length)
            .mapToDouble(
                k -> {
                  LimitCycle.Place place = cycle.locate(shown[k]);
                  double[] computed = mode.response(place.piece(), place.time());
                  return Vectors.largest(
                          Vectors.product(Vectors.minus(measured[k], computed), both))
                      / Vectors.largest(Vectors.product(computed, both));
                })
            .max()
            .orElseThrow();
    return new Measured(shown, Matrix.of(measured), error);
  }
}
