package org.saltus.coupling.analyzer;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.coupling.Drive;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.State;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.population.Firing;
import org.saltus.population.Pulse;

/** H(φ) = (1/T) Σ z(θ - φ)·kick, over the phases θ at which the partner fires. */
final class Pulsing implements Mean {
  private static final int PROBES = 64;

  private final DriveResponse gains;
  private final LimitCycle cycle;
  private final Pulse pulse;
  private final int[] targets;
  private final List<Firing.Moment> moments;
  private final double[] starts;
  private final double magnitude;

  Pulsing(DriveResponse gains, Drive terms, List<Targets.Target> targets) {
    this.gains = gains;
    this.targets = targets.stream().mapToInt(Targets.Target::index).toArray();
    cycle = gains.cycle();
    pulse = new Pulse(cycle, terms);
    moments = Firing.moments(cycle);
    starts = gains.spans().stream().mapToDouble(span -> span.panel().from()).toArray();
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
  public DriveResponse gains() {
    return gains;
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
  double settled(double shift) {
    return moments.stream()
        .mapToDouble(
            moment -> {
              LimitCycle.Place place = cycle.locate(moment.phase() - shift);
              return gain(
                  (cycle.pieces().get(place.piece()).start() + place.time()) / cycle.period(),
                  moment,
                  Vectors::dot);
            })
        .sum();
  }

  private double gain(
      double phase, Firing.Moment moment, ToDoubleBiFunction<double[], double[]> product) {
    DriveResponse.Span span = gains.spans().get(Vectors.interval(starts, phase));
    int n = cycle.scale().length;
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
