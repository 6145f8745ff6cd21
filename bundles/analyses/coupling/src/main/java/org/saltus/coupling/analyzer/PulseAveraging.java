package org.saltus.coupling.analyzer;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.cycle.State;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.population.Firing;
import org.saltus.population.Pulse;
import org.saltus.population.Target;

/** H(φ) = (1/T) Σ z(θ - φ)·kick, over the phases θ at which the partner fires. */
final class PulseAveraging implements AveragedGain {
  private static final int PROBES = 64;

  private final TabulatedCycle cycle;
  private final Pulse pulse;
  private final int[] targets;
  private final List<Firing.Moment> moments;
  private final double[] starts;
  private final double magnitude;

  /** The cycle is tabulated for the pulse's targets, and fires at these moments. */
  PulseAveraging(TabulatedCycle cycle, Pulse pulse, List<Firing.Moment> moments) {
    this.cycle = cycle;
    this.pulse = pulse;
    this.moments = moments;
    targets = pulse.terms().targets().stream().mapToInt(Target::index).toArray();
    starts = cycle.starts();
    magnitude =
        DoubleStream.concat(
                Arrays.stream(starts),
                IntStream.range(0, PROBES).mapToDouble(k -> (k + 0.382) / PROBES))
            .map(
                phase ->
                    moments.stream()
                        .mapToDouble(moment -> gain(phase, moment, Vectors::absoluteDot))
                        .sum())
            .max()
            .orElseThrow();
  }

  @Override
  public double accuracy() {
    return cycle.accuracy();
  }

  @Override
  public double magnitude() {
    return magnitude;
  }

  @Override
  public double at(double shift) {
    return moments.stream()
        .mapToDouble(moment -> gain(Phases.wrapped(moment.phase() - shift), moment, Vectors::dot))
        .sum();
  }

  /** The same, but a pulse that is within rounding of a crossing arrives after it. */
  double afterCrossings(double shift) {
    return moments.stream()
        .mapToDouble(moment -> gain(snapped(moment.phase() - shift), moment, Vectors::dot))
        .sum();
  }

  private double snapped(double phase) {
    double later = Phases.wrapped(phase + Phases.AT_CROSSING);
    return Math.max(later - Phases.AT_CROSSING, starts[Vectors.interval(starts, later)]);
  }

  private double gain(
      double phase, Firing.Moment moment, ToDoubleBiFunction<double[], double[]> product) {
    DriveResponse.Span span = cycle.spans().get(Vectors.interval(starts, phase));
    int n = cycle.dimension();
    double[] values = new double[n + targets.length];
    span.panel().at(phase, values.length, values, 0);
    double[] z = new double[n];
    for (int a = 0; a < targets.length; a++) {
      z[targets[a]] = values[n + a];
    }
    return product.applyAsDouble(
            z, pulse.kick(State.of(Arrays.copyOf(values, n), span.discrete()), moment.before()))
        / cycle.period();
  }
}
