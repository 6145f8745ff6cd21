package org.saltus.iprc.direct;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.saltus.Matrix;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.State;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Cores;
import org.saltus.support.Numbers;
import org.saltus.support.Stepping;

/** Measures the iPRC as an experimenter would: kick both ways, wait, and compare the timing. */
public final class Perturbation {
  private static final int MOST_PHASES = 32;
  private static final int FEWEST_PHASES = 4;

  /**
   * The operations that take a few seconds, and those of one step beyond evaluating the model, for
   * each variable.
   */
  private static final double OPERATIONS = 6e9;

  private static final double PER_VARIABLE = 30;
  private static final double EVALUATIONS_PER_STEP = 40;
  private static final double IMPLICIT_STEP = 4;

  /**
   * Phases nearer than this to a crossing are left out: a kick there could carry the state over.
   */
  private static final double CLEARANCE = 1e-3;

  /** A kick's share of its variable's range, at first and at least. */
  private static final double KICK = 2e-5;

  private static final double LEAST_KICK = 1e-12;

  /**
   * A variable of tiny range gets up to this share of it, until the noise is that share of the
   * largest z.
   */
  private static final double MOST_KICK = 0.1;

  private static final double AUDIBLE = 1e-6;

  /**
   * The part of a shift that is even in the kick may be this share of it: the error is about its
   * square.
   */
  private static final double BEND = 3e-4;

  private static final double TOLERANCE = 1e-13;

  /** A timing is good to this many times the tolerance. */
  private static final double NOISE = 10;

  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final AsymptoticPhase reader;
  private final Settling settling;

  /** How many phases can be afforded, with a kick to every variable. */
  private final double affordable;

  /** Errors go by a variable's size, which can be this many times its range. */
  private final double coarseness;

  private record Result(double[] phases, Matrix measured, Optional<Matrix> directions, double error)
      implements DirectCheck {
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
    int n = cycle.scale().length;
    double lap =
        cycle.pieces().stream().mapToDouble(piece -> piece.knots().length).sum()
            * EVALUATIONS_PER_STEP
            * (oscillator.model().cost() + PER_VARIABLE * n)
            * (Stepping.isStiff(cycle) ? IMPLICIT_STEP : 1);
    double laps = oscillator.settings().effort() * OPERATIONS / lap / (2 * n + 1);
    Settling patient = Settling.patient(cycle);
    settling = laps > FEWEST_PHASES * patient.laps() ? patient : Settling.hasty(cycle);
    affordable = laps / settling.laps();
  }

  /** The measurement, and how far the computed iPRC is from it. */
  public static DirectCheck check(PhaseResponse response, int samples) {
    Perturbation perturbation = new Perturbation(response.cycle());
    double[] phases =
        phases(
            response.cycle(),
            samples,
            (int) Math.max(FEWEST_PHASES, Math.min(MOST_PHASES, perturbation.affordable)));
    return perturbation.affordable >= FEWEST_PHASES || response.cycle().scale().length <= 2
        ? perturbation.alongAxes(response, phases)
        : perturbation.atRandom(response, phases);
  }

  private DirectCheck alongAxes(PhaseResponse response, double[] phases) {
    double[] unit = reader.unit();
    double[][] measured =
        atEach(
            phases.length,
            k -> {
              double unkicked = lead(phases[k], new double[unit.length]);
              int[] sides = cycle.kickSides(cycle.locate(phases[k]));
              return IntStream.range(0, unit.length)
                  .mapToDouble(
                      i -> {
                        double[] direction = new double[unit.length];
                        direction[i] = sides[i] < 0 ? -unit[i] : unit[i];
                        double audible =
                            NOISE
                                * TOLERANCE
                                / (AUDIBLE * Vectors.largest(response.at(phases[k])) * unit[i]);
                        return slope(
                                phases[k],
                                direction,
                                sides[i] != 0,
                                unkicked,
                                Math.min(MOST_KICK, audible))
                            / direction[i];
                      })
                  .toArray();
            });
    double difference = 0;
    double largest = 0;
    for (int k = 0; k < phases.length; k++) {
      double[] computed = response.at(phases[k]);
      difference = Math.max(difference, Vectors.largest(Vectors.minus(measured[k], computed)));
      largest = Math.max(largest, Vectors.largest(computed));
    }
    return new Result(phases, Matrix.of(measured), Optional.empty(), difference / largest);
  }

  /**
   * An error in any component shows in a kick that moves every variable by a random share of its
   * range.
   */
  private DirectCheck atRandom(PhaseResponse response, double[] phases) {
    double[] unit = reader.unit();
    Random random = new Random(1);
    double[][] directions = Matrices.zeros(phases.length, unit.length);
    for (int k = 0; k < phases.length; k++) {
      int[] sides = cycle.kickSides(cycle.locate(phases[k]));
      Arrays.setAll(
          directions[k],
          i ->
              unit[i]
                  * random.nextDouble(0.5, 1)
                  * (sides[i] != 0 ? sides[i] : random.nextBoolean() ? 1 : -1));
    }
    double[][] slopes =
        atEach(
            phases.length,
            k ->
                new double[] {
                  slope(
                      phases[k],
                      directions[k],
                      Arrays.stream(cycle.kickSides(cycle.locate(phases[k])))
                          .anyMatch(side -> side != 0),
                      lead(phases[k], new double[unit.length]),
                      0)
                });
    double[][] nearest = new double[phases.length][];
    double difference = 0;
    double largest = 0;
    for (int k = 0; k < phases.length; k++) {
      double[] computed = response.at(phases[k]);
      double miss = slopes[k][0] - Vectors.dot(computed, directions[k]);
      double[] dual = Vectors.quotient(Vectors.quotient(directions[k], unit), unit);
      nearest[k] = Vectors.plus(computed, miss / Vectors.dot(dual, directions[k]), dual);
      difference = Math.max(difference, Math.abs(miss));
      largest = Math.max(largest, Vectors.largest(Vectors.product(computed, directions[k])));
    }
    return new Result(
        phases, Matrix.of(nearest), Optional.of(Matrix.of(directions)), difference / largest);
  }

  private double[][] atEach(int count, IntFunction<double[]> measurement) {
    return Cores.map(
            count,
            measurement,
            done ->
                oscillator.settings().progress().report("checking by direct perturbation", done))
        .toArray(double[][]::new);
  }

  private static double[] phases(LimitCycle cycle, int samples, int most) {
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
    int count = Math.min(most, clear.length);
    return IntStream.range(0, count)
        .mapToDouble(k -> clear[(int) ((long) k * clear.length / count)])
        .toArray();
  }

  /**
   * The central difference of the asymptotic phase along a direction, with a kick that is small
   * enough.
   */
  private double slope(
      double phase, double[] direction, boolean oneSided, double unkicked, double least) {
    double size = 0;
    double slope = Double.NaN;
    double noise = NOISE * TOLERANCE * coarseness;
    // The error of a central difference goes with the square of the kick, and noise with its
    // inverse.
    for (double share = Math.max(least, KICK * Math.cbrt(coarseness)), factor;
        share >= LEAST_KICK;
        share *= factor) {
      size = share;
      double[] kick = Vectors.times(share, direction);
      double ahead = lead(phase, kick) - unkicked;
      // Where only one side counts, the parabola through two kicks to that side stands in for the
      // other.
      double behind =
          !oneSided
              ? lead(phase, Vectors.times(-1, kick)) - unkicked
              : 3 * ahead - 8 * (lead(phase, Vectors.times(0.5, kick)) - unkicked);
      double odd = (ahead - behind) / 2;
      double even = Math.abs(ahead + behind) / 2;
      slope = odd / share;
      factor =
          Double.isNaN(odd)
              ? 0.01
              : Math.max(0.01, BEND * Math.max(Math.abs(odd), share / 10) / even / 2);
      if (factor >= 0.5 || even < noise) {
        break;
      }
      factor = Math.max(factor, Double.isNaN(odd) ? 0 : Math.sqrt(noise / even) / 2);
    }
    if (!oneSided && cycle.pieces().get(cycle.locate(phase).piece()).isSliding()) {
      // The phase bends differently on the two sides, which gives an error in proportion to the
      // kick.
      double half =
          lead(phase, Vectors.times(size / 2, direction))
              - lead(phase, Vectors.times(-size / 2, direction));
      slope = 2 * half / size - slope;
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
    double[] leads = new double[settling.laps()];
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
    return settling.limit(leads);
  }
}
