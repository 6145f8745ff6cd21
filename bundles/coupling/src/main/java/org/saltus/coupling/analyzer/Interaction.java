package org.saltus.coupling.analyzer;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.Course;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Simulator;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.support.Numbers;
import org.saltus.support.Stability;

/**
 * The interaction function of a pair. Its values are integrated afresh; its shape comes from a
 * table.
 */
final class Interaction implements InteractionFunction {
  private final PhaseResponse response;
  private final Drive coupling;
  private final boolean ignoresJumps;
  private final Averaging averaging;
  private final PairSimulation pair;
  private @Nullable Shape shape;

  private record Shape(PeriodicFunction h, List<PeriodicFunction.Sample> drift) {}

  Interaction(
      PhaseResponse response,
      Drive coupling,
      boolean ignoresJumps,
      Simulator simulator,
      PhaseAnalyzer analyzer) {
    Stability.require(response.cycle(), "coupling");
    this.response = response;
    this.coupling = coupling;
    this.ignoresJumps = ignoresJumps;
    List<Targets.Target> targets = Targets.of(response.cycle(), coupling);
    DriveResponse gains =
        ignoresJumps
            ? DriveResponse.ignoringJumps(response, targets)
            : DriveResponse.of(response, targets);
    averaging = new Averaging(gains, coupling, Partner.twin(gains), simulator);
    pair = new PairSimulation(response, coupling.formula(), targets, simulator, analyzer);
  }

  /** H has its kinks where a crossing of one oscillator meets a crossing of the other. */
  private synchronized Shape shape() {
    if (shape == null) {
      LimitCycle cycle = response.cycle();
      double[] phases =
          DoubleStream.concat(
                  DoubleStream.of(0),
                  cycle.crossings().stream()
                      .mapToDouble(crossing -> crossing.time() / cycle.period()))
              .toArray();
      PeriodicFunction h =
          new PeriodicFunction(
              averaging,
              Arrays.stream(phases)
                  .flatMap(own -> Arrays.stream(phases).map(other -> other - own)));
      shape =
          new Shape(
              h,
              PeriodicFunction.outline(
                  phase -> h.at(-phase) - h.at(phase),
                  DoubleStream.concat(h.breaks(), h.breaks().map(phase -> -phase))));
    }
    return shape;
  }

  @Override
  public PhaseResponse response() {
    return response;
  }

  @Override
  public Drive coupling() {
    return coupling;
  }

  @Override
  public boolean ignoresJumps() {
    return ignoresJumps;
  }

  @Override
  public double at(double phase) {
    return averaging.at(phase);
  }

  @Override
  public double drift(double phase) {
    return at(-phase) - at(phase);
  }

  @Override
  public double cosine(int k) {
    return (k == 0 ? 1 : 2) * shape().h().against(Math::cos, k);
  }

  @Override
  public double sine(int k) {
    return 2 * shape().h().against(Math::sin, k);
  }

  @Override
  public double largestDrift() {
    double largest =
        shape().drift().stream()
            .mapToDouble(sample -> Math.abs(sample.value()))
            .max()
            .orElseThrow();
    return largest > shape().h().noise() ? largest : 0;
  }

  private PhaseEquation equation(double strength, double detuning) {
    PeriodicFunction h = shape().h();
    double weight = largestDrift() == 0 ? 0 : strength;
    List<PeriodicFunction.Sample> outline =
        shape().drift().stream()
            .map(
                sample ->
                    new PeriodicFunction.Sample(sample.phase(), detuning + weight * sample.value()))
            .toList();
    return new PhaseEquation(
        phase -> detuning + weight * (h.at(-phase) - h.at(phase)),
        outline,
        Math.abs(weight) * h.noise(),
        detuning == 0);
  }

  @Override
  public List<LockedState> lockedStates(double strength, double detuning) {
    return equation(strength, detuning).lockedStates();
  }

  @Override
  public Course predict(
      double strength, double detuning, double from, double duration, int intervals) {
    if (!(duration > 0)) {
      throw new SaltusException(
          Reason.USAGE, "The time must be positive, not " + Numbers.brief(duration) + ".");
    }
    double[] times =
        IntStream.rangeClosed(0, intervals).mapToDouble(k -> duration * k / intervals).toArray();
    return new PairCourse(times, equation(strength, detuning).solve(from, times), Optional.empty());
  }

  @Override
  public Course simulate(
      double strength, double detuning, double from, double duration, int intervals) {
    return pair.run(predict(strength, detuning, from, duration, intervals), strength, detuning);
  }

  @Override
  public List<String> warnings() {
    return Targets.oneSided(response.cycle(), coupling.targets());
  }
}
