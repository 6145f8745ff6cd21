package org.saltus.direct;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.Matrix;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseResponse;
import org.saltus.support.Numbers;
import org.saltus.support.numeric.Phases;
import org.saltus.support.numeric.Vectors;

/** Measures the iPRC as an experimenter would: kick both ways, wait, and compare the timing. */
public final class Perturbation {
  private static final int MOST_PHASES = 32;

  /**
   * Phases nearer than this to a crossing are left out: a kick there could carry the state over.
   */
  private static final double CLEARANCE = 1e-3;

  /** A kick's share of its variable's range: the error of its square is then below the noise. */
  private static final double KICK = 2e-5;

  /** On a slide the phase has a kink, so the error is of the first order in the kick. */
  private static final double SLIDING_KICK = 5e-7;

  /** A kick that shifts the phase by more than this many times its share is made smaller. */
  private static final double LARGEST_GAIN = 3;

  private static final double TOLERANCE = 1e-13;

  /** The share of a kick that may remain when the timing is read. */
  private static final double FORGOTTEN = 1e-8;

  private static final int MOST_LAPS = 120;

  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final AsymptoticPhase reader;

  private record Result(double[] phases, Matrix measured, double error) implements DirectCheck {
    @Override
    public double[] phases() {
      return phases.clone();
    }
  }

  private Perturbation(LimitCycle cycle) {
    this.cycle = cycle;
    oscillator =
        cycle
            .oscillator()
            .withTolerance(Math.min(TOLERANCE, cycle.oscillator().settings().tolerance()));
    reader = new AsymptoticPhase(cycle, oscillator);
  }

  /** The measurement, and how far the computed iPRC is from it. */
  public static DirectCheck check(PhaseResponse response, int samples) {
    LimitCycle cycle = response.cycle();
    Perturbation perturbation = new Perturbation(cycle);
    double[] phases = phases(cycle, samples);
    int n = cycle.scale().length;
    double[][] measured = new double[phases.length][n];
    double difference = 0;
    double largest = 0;
    for (int k = 0; k < phases.length; k++) {
      for (int i = 0; i < n; i++) {
        cycle
            .oscillator()
            .settings()
            .progress()
            .report("checking by direct perturbation", (double) (k * n + i) / (phases.length * n));
        measured[k][i] = perturbation.slope(phases[k], i);
      }
      double[] computed = response.at(phases[k]);
      difference = Math.max(difference, Vectors.largest(Vectors.minus(measured[k], computed)));
      largest = Math.max(largest, Vectors.largest(computed));
    }
    return new Result(phases, Matrix.of(measured), difference / largest);
  }

  private static double[] phases(LimitCycle cycle, int samples) {
    double clearance = Math.min(CLEARANCE, 0.1 / Math.max(1, cycle.crossings().size()));
    double[] clear =
        IntStream.range(0, samples)
            .mapToDouble(k -> (double) k / samples)
            .filter(
                phase ->
                    cycle.crossings().stream()
                        .allMatch(
                            crossing ->
                                Phases.apart(phase, crossing.time() / cycle.period()) > clearance))
            .toArray();
    if (clear.length == 0) {
      throw new SaltusException(
          Reason.USAGE,
          "Every sample phase is at a crossing, so there is nothing to check. Try another number of"
              + " --samples.");
    }
    int count = Math.min(MOST_PHASES, clear.length);
    return IntStream.range(0, count)
        .mapToDouble(k -> clear[(int) ((long) k * clear.length / count)])
        .toArray();
  }

  /** The central difference of the asymptotic phase along one variable. */
  private double slope(double phase, int variable) {
    double share =
        cycle.pieces().get(cycle.locate(phase).piece()).isSliding() ? SLIDING_KICK : KICK;
    double kick = share * reader.unit()[variable];
    for (int attempt = 0; attempt < 8; attempt++) {
      double shift = shift(phase, variable, kick);
      if (Math.abs(shift) <= 2 * LARGEST_GAIN * share) {
        return shift / kick;
      }
      kick *= Double.isNaN(shift) ? 0.01 : LARGEST_GAIN * share / Math.abs(shift);
    }
    throw new SaltusException(
        Reason.NOT_CONVERGED,
        "The direct check failed at phase "
            + Numbers.brief(phase)
            + ": even a tiny kick does not come back to the cycle. Run without --check.");
  }

  /** Half the lasting difference in phase between opposite kicks; NaN if one is lost. */
  private double shift(double phase, int variable, double kick) {
    double slowest = cycle.multipliers().size() < 2 ? 0 : cycle.multipliers().get(1).modulus();
    double needed = 2 + Math.ceil(Math.log(FORGOTTEN) / Math.log(slowest));
    double[] shifts = new double[(int) Math.min(MOST_LAPS, needed)];
    for (int sign = -1; sign <= 1; sign += 2) {
      double[] change = new double[reader.unit().length];
      change[variable] = sign * kick;
      try {
        State state = oscillator.kick(cycle.stateAt(phase), change);
        for (int lap = 0; lap < shifts.length; lap++) {
          state = oscillator.advance(state, lap == 0 ? reader.timeToAnchor(phase) : cycle.period());
          shifts[lap] +=
              sign * reader.read(state).map(AsymptoticPhase.Reading::lead).orElse(Double.NaN) / 2;
        }
      } catch (SaltusException e) {
        if (e.reason() == Reason.CANCELLED) {
          throw e;
        }
        return Double.NaN;
      }
    }
    return needed <= MOST_LAPS ? shifts[shifts.length - 1] : limit(shifts, cycle.multipliers());
  }

  /**
   * The limit of a sequence that is a constant plus powers of the slow multipliers. Each of those
   * is removed in turn by Richardson's extrapolation, over strides as long as the sequence allows.
   */
  private static double limit(double[] sequence, List<Multiplier> multipliers) {
    int settled = sequence.length / 2;
    List<Multiplier> slow =
        multipliers.stream()
            .skip(1)
            .filter(each -> Math.pow(each.modulus(), settled) > FORGOTTEN)
            .limit(8)
            .toList();
    int stride = (sequence.length - 1 - settled) / slow.size();
    Complex[] values =
        IntStream.rangeClosed(0, slow.size())
            .mapToObj(k -> new Complex(sequence[sequence.length - 1 - (slow.size() - k) * stride]))
            .toArray(Complex[]::new);
    for (int done = 0; done < slow.size(); done++) {
      Complex ratio = new Complex(slow.get(done).re(), slow.get(done).im()).pow(stride);
      for (int k = 0; k < slow.size() - done; k++) {
        values[k] =
            values[k + 1].subtract(values[k].multiply(ratio)).divide(Complex.ONE.subtract(ratio));
      }
    }
    return values[0].getReal();
  }
}
