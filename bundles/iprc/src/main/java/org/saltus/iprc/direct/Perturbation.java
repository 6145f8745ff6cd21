package org.saltus.iprc.direct;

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

  /** A kick's share of its variable's range, at first and at least. */
  private static final double KICK = 2e-5;

  private static final double LEAST_KICK = 1e-12;

  /**
   * The part of a shift that is even in the kick may be this share of it: the error is about its
   * square.
   */
  private static final double BEND = 3e-4;

  private static final double TOLERANCE = 1e-13;

  /** A timing is good to this many times the tolerance. */
  private static final double NOISE = 10;

  /** The share of a kick that may remain when the timing is read. */
  private static final double FORGOTTEN = 1e-8;

  private static final int MOST_LAPS = 120;

  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final AsymptoticPhase reader;

  /** Errors go by a variable's size, which can be this many times its range. */
  private final double coarseness;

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
    reader = AsymptoticPhase.unaided(cycle, oscillator);
    coarseness = Math.max(1, Vectors.size(cycle.scale(), reader.unit()));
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
      double unkicked = perturbation.lead(phases[k], new double[n]);
      for (int i = 0; i < n; i++) {
        cycle
            .oscillator()
            .settings()
            .progress()
            .report("checking by direct perturbation", (double) (k * n + i) / (phases.length * n));
        measured[k][i] = perturbation.slope(phases[k], i, unkicked);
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

  /**
   * The central difference of the asymptotic phase along one variable, with a kick that is small
   * enough.
   */
  private double slope(double phase, int variable, double unkicked) {

    double[] kick = new double[reader.unit().length];
    int side = cycle.kickSides(cycle.locate(phase))[variable];
    double slope = Double.NaN;
    double noise = NOISE * TOLERANCE * coarseness;
    // The error of a central difference goes with the square of the kick, and noise with its
    // inverse.
    for (double share = KICK * Math.cbrt(coarseness), factor;
        share >= LEAST_KICK;
        share *= factor) {
      kick[variable] = (side < 0 ? -share : share) * reader.unit()[variable];
      double ahead = lead(phase, kick) - unkicked;
      // Where only one side counts, the parabola through two kicks to that side stands in for the
      // other.
      double behind =
          side == 0
              ? lead(phase, Vectors.times(-1, kick)) - unkicked
              : 3 * ahead - 8 * (lead(phase, Vectors.times(0.5, kick)) - unkicked);
      double odd = (ahead - behind) / 2;
      double even = Math.abs(ahead + behind) / 2;
      slope = odd / kick[variable];
      factor =
          Double.isNaN(odd)
              ? 0.01
              : Math.max(0.01, BEND * Math.max(Math.abs(odd), share / 10) / even / 2);
      if (factor >= 0.5 || even < noise) {
        break;
      }
      factor = Math.max(factor, Double.isNaN(odd) ? 0 : Math.sqrt(noise / even) / 2);
    }
    if (side == 0 && cycle.pieces().get(cycle.locate(phase).piece()).isSliding()) {
      // The phase bends differently on the two sides, which gives an error in proportion to the
      // kick.
      double half = lead(phase, Vectors.times(0.5, kick)) - lead(phase, Vectors.times(-0.5, kick));
      slope = 2 * half / kick[variable] - slope;
    }
    if (Double.isNaN(slope)) {
      throw new SaltusException(
          Reason.NOT_CONVERGED,
          "The direct check failed at phase "
              + Numbers.brief(phase)
              + ": even a tiny kick does not come back to the cycle. Run without --check.");
    }
    return slope;
  }

  /** How far ahead the oscillator ends up after a kick; NaN if it is lost. */
  private double lead(double phase, double[] kick) {
    double slowest = cycle.multipliers().size() < 2 ? 0 : cycle.multipliers().get(1).modulus();
    double needed = 2 + Math.ceil(Math.log(FORGOTTEN) / Math.log(slowest));
    double[] leads = new double[(int) Math.min(MOST_LAPS, needed)];
    try {
      State state = oscillator.kick(cycle.stateAt(phase), kick);
      for (int lap = 0; lap < leads.length; lap++) {
        state = oscillator.advance(state, lap == 0 ? reader.timeToAnchor(phase) : cycle.period());
        leads[lap] = reader.read(state).map(AsymptoticPhase.Reading::lead).orElse(Double.NaN);
      }
    } catch (SaltusException e) {
      if (e.reason() == Reason.CANCELLED) {
        throw e;
      }
      return Double.NaN;
    }
    return needed <= MOST_LAPS ? leads[leads.length - 1] : limit(leads, cycle.multipliers());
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
