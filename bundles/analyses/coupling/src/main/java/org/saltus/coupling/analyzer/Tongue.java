package org.saltus.coupling.analyzer;

import java.math.BigInteger;
import java.util.List;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Entrainment;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Simulator;
import org.saltus.iprc.PhaseResponse;
import org.saltus.population.ResolvedDrive;
import org.saltus.support.Stability;

/**
 * The range of entrainment: N/M times the forcing frequency, less 1/T, must be a value of strength
 * × Γ.
 */
record Tongue(
    PhaseResponse response,
    Drive forcing,
    double strength,
    int cycles,
    int periods,
    PeriodicFunction gamma,
    double lowestFrequency,
    double highestFrequency)
    implements Entrainment {
  private static final int LARGEST_RATIO = 50;

  /** One repeat of Γ, stretched over a whole cycle. */
  private record OneRepeat(AveragedGain whole, int repeats) implements AveragedGain {
    @Override
    public double at(double shift) {
      return whole.at(shift / repeats);
    }

    @Override
    public double accuracy() {
      return whole.accuracy();
    }

    @Override
    public double magnitude() {
      return whole.magnitude();
    }
  }

  /**
   * How often Γ repeats in a cycle. A shift by a cycle or by a period of the forcing, N/M, changes
   * nothing, and so neither does one by gcd(N, M)/M. Only that much is tabulated.
   */
  private static int repeats(int cycles, int periods) {
    return periods / BigInteger.valueOf(cycles).gcd(BigInteger.valueOf(periods)).intValue();
  }

  static Tongue of(
      PhaseResponse response,
      Drive forcing,
      double strength,
      int cycles,
      int periods,
      Simulator simulator) {
    if (Math.min(cycles, periods) < 1 || Math.max(cycles, periods) > LARGEST_RATIO) {
      throw new SaltusException(
          Reason.USAGE,
          "Both numbers of the ratio must be from 1 to 50, not " + cycles + ":" + periods + ".");
    }
    LimitCycle cycle = response.cycle();
    Stability.require(cycle, "entrainment");
    ResolvedDrive drive = ResolvedDrive.of(forcing, cycle.oscillator().model());
    Averaging averaging =
        new Averaging(
            TabulatedCycle.of(DriveResponse.of(response, Targets.of(cycle, drive))),
            drive,
            Partner.forcing(cycles, periods),
            simulator);
    int repeats = repeats(cycles, periods);
    PeriodicFunction gamma =
        new PeriodicFunction(
            new OneRepeat(averaging, repeats),
            cycle.crossings().stream()
                .mapToDouble(crossing -> repeats * crossing.time() / cycle.period()),
            cycle.oscillator().settings().progress());
    var frequencies =
        PeriodicFunction.outline(gamma::at, gamma.breaks()).stream()
            .mapToDouble(
                sample -> (1 / cycle.period() + strength * sample.value()) * periods / cycles)
            .summaryStatistics();
    return new Tongue(
        response,
        forcing,
        strength,
        cycles,
        periods,
        gamma,
        frequencies.getMin(),
        frequencies.getMax());
  }

  @Override
  public double gain(double phase) {
    return gamma.at(phase * repeats(cycles, periods));
  }

  @Override
  public List<String> warnings() {
    return Targets.oneSided(response.cycle(), forcing.targets());
  }
}
