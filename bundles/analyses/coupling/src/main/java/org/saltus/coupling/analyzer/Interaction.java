package org.saltus.coupling.analyzer;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.Course;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Simulator;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.numerics.Phases;
import org.saltus.population.ConservedTotals;
import org.saltus.population.Firing;
import org.saltus.population.Population;
import org.saltus.population.Pulse;
import org.saltus.population.ResolvedDrive;
import org.saltus.population.Target;
import org.saltus.support.Faults;
import org.saltus.support.Numbers;
import org.saltus.support.Stability;

/**
 * The interaction function of a pair. Its values are integrated afresh; its shape comes from a
 * table.
 */
final class Interaction implements InteractionFunction {
  private static final double LARGEST_ERROR_OF_LAG = 1e-7;

  private final PhaseResponse response;
  private final Link link;
  private final boolean ignoresJumps;
  private final @Nullable Averaging averaging;
  private final @Nullable PulseAveraging pulses;
  private final List<AveragedGain> parts;

  /** The names of what the drive acts on. */
  private final List<String> driven;

  /** The delay, in cycles. */
  private final double lag;

  private final PairSimulation pair;
  private @Nullable Shape shape;

  private record Shape(PeriodicFunction h, List<PeriodicFunction.Sample> drift) {}

  Interaction(
      PhaseResponse response,
      Link link,
      boolean ignoresJumps,
      PairSimulation pair,
      FormulaCompiler compiler,
      Simulator simulator) {
    Stability.require(response.cycle(), "coupling");
    this.response = response;
    this.link = link;
    this.ignoresJumps = ignoresJumps;
    this.pair = pair;
    lag = Phases.wrapped(link.delay() / response.cycle().period());
    if (link.delay() / response.cycle().period() * response.cycle().accuracy().period()
        > LARGEST_ERROR_OF_LAG) {
      throw Faults.usage(
          "A delay of "
              + Numbers.brief(link.delay())
              + " is so many periods that the phase at its end is not known. Use a shorter one.");
    }
    Oscillator oscillator = response.cycle().oscillator();
    Function<Drive, ResolvedDrive> resolving =
        terms -> ResolvedDrive.ofCoupling(terms, oscillator.model(), compiler);
    Optional<ResolvedDrive> drive = link.drive().map(resolving);
    driven = drive.map(ResolvedDrive::names).orElse(List.of());
    averaging =
        drive
            .map(
                terms -> {
                  TabulatedCycle table = tabulated(terms);
                  return new Averaging(table, terms, Partner.onSameCycle(table), simulator);
                })
            .orElse(null);
    pulses =
        link.pulse()
            .map(resolving)
            .map(
                terms ->
                    new PulseAveraging(
                        tabulated(terms),
                        new Pulse(oscillator, terms),
                        Firing.moments(response.cycle())))
            .orElse(null);
    parts =
        Stream.<AveragedGain>concat(Stream.ofNullable(averaging), Stream.ofNullable(pulses))
            .toList();
  }

  private TabulatedCycle tabulated(ResolvedDrive terms) {
    List<Target> targets = Targets.of(response.cycle(), terms);
    return TabulatedCycle.of(
        ignoresJumps
            ? DriveResponse.ignoringJumps(response, targets)
            : DriveResponse.of(response, targets));
  }

  /** The sum of the parts, delayed. */
  private final class DelayedSum implements AveragedGain {
    @Override
    public double at(double shift) {
      return parts.stream().mapToDouble(part -> part.at(shift - lag)).sum();
    }

    @Override
    public double magnitude() {
      return parts.stream().mapToDouble(AveragedGain::magnitude).sum();
    }

    @Override
    public double accuracy() {
      return parts.get(0).accuracy();
    }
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
              new DelayedSum(),
              Arrays.stream(phases)
                  .flatMap(own -> Arrays.stream(phases).map(other -> other - own + lag)),
              cycle.oscillator().settings().progress());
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
    return link.main();
  }

  @Override
  public Link link() {
    return link;
  }

  @Override
  public Profile profile() {
    return shape().h();
  }

  @Override
  public boolean ignoresJumps() {
    return ignoresJumps;
  }

  @Override
  public double at(double phase) {
    return (averaging == null ? 0 : averaging.at(phase - lag))
        + (pulses == null ? 0 : pulses.afterCrossings(phase - lag));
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
    Population.requireOrdinary(response.cycle(), link, "--simulate");
    return pair.run(predict(strength, detuning, from, duration, intervals), strength, detuning);
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(
            Targets.oneSided(response.cycle(), driven).stream(),
            ConservedTotals.warnings(response.cycle(), link).stream())
        .toList();
  }
}
