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
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseResponse;
import org.saltus.numerics.Krylov;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;
import org.saltus.support.Budget;
import org.saltus.support.Cores;
import org.saltus.support.Stepping;

/**
 * Measures the iPRC by kicks and simulation alone, with no adjoint and no saltation matrix.
 *
 * <p>A kick is simulated as far as the cycle's anchor, where it has become a displacement d. Its
 * phase shift is g·d, where g is the gradient of the asymptotic phase at the anchor. Kicks at the
 * anchor give the matrix M of one lap, and a lap leaves a phase shift as it is, so g M = g, with
 * g·F = 1/T. Solving for g takes the place of waiting for the kick to die away, however many slow
 * modes there are.
 */
public final class Perturbation {
  private static final int MOST_PHASES = 32;
  private static final int FEWEST_PHASES = 4;

  /** The operations that take a few seconds. */
  private static final double OPERATIONS = 6e9;

  /** The operations of one evaluation beyond those of the model, for each variable. */
  private static final double PER_VARIABLE = 30;

  private static final double EVALUATIONS_PER_STEP = 40;

  /** An implicit step costs as much as this many explicit ones. */
  private static final double IMPLICIT_STEP = 4;

  /**
   * Phases nearer than this to a crossing are left out: a kick there could carry the state over.
   */
  private static final double CLEARANCE = 1e-3;

  /** The gradient at the anchor is solved for to this share. */
  private static final double CONVERGED = 1e-7;

  /** A multiplier μ magnifies the errors of M by 1 / (1 − μ). Above this, M is measured finely. */
  private static final double SLOW = 0.99;

  /** Each measurement of the gradient sizes the kicks of the next, up to this many times. */
  private static final int MOST_PASSES = 4;

  /** A difference from the computed iPRC above this must be confirmed before it is reported. */
  public static final double DOUBTFUL = 1e-3;

  /** The kicks that confirm it are this many times as large. */
  private static final double WEAKER = 0.3;

  /** The two measurements must agree to this share of that difference, and of their own size. */
  private static final double CONFIRMED = 0.05;

  private final LimitCycle cycle;
  private final Oscillator oscillator;
  private final double strength;
  private final double[] ranges;
  private final double anchorPhase;
  private final SmallKicks atAnchor;

  /** The field at the anchor times the period: the displacement for a shift of one cycle. */
  private final double[] tangent;

  /** A first guess at g: the phase shift of the nearest point of the cycle. */
  private final double[] projection;

  private record Result(double[] phases, Matrix measured, Optional<Matrix> directions, double error)
      implements DirectCheck {
    @Override
    public double[] phases() {
      return phases.clone();
    }
  }

  private Perturbation(LimitCycle cycle, double strength) {
    this.cycle = cycle;
    this.strength = strength;
    double tolerance = Math.min(SmallKicks.TOLERANCE, cycle.oscillator().settings().tolerance());
    oscillator = cycle.oscillator().withTolerance(tolerance);
    ranges = AsymptoticPhase.ranges(cycle);
    anchorPhase = cycle.pieces().get(cycle.anchor()).start() / cycle.period();
    boolean slow =
        cycle.leadingMultipliers().stream().skip(1).anyMatch(each -> each.modulus() > SLOW);
    atAnchor = new SmallKicks(cycle, oscillator, anchorPhase, cycle.period(), strength, slow);
    tangent = Vectors.times(cycle.period(), cycle.pieces().get(cycle.anchor()).field(0));
    projection = Vectors.times(1 / Vectors.dot(tangent, tangent), tangent);
  }

  /**
   * The measurement, and how far the computed iPRC is from it. A large difference is given only if
   * weaker kicks find the same; otherwise the fault is the measurement's, and it is refused.
   */
  public static DirectCheck check(PhaseResponse response, int samples) {
    DirectCheck first = new Perturbation(response.cycle(), 1).measure(response, samples);
    if (first.error() <= DOUBTFUL) {
      return first;
    }
    DirectCheck second = new Perturbation(response.cycle(), WEAKER).measure(response, samples);
    if (second.error() <= DOUBTFUL || confirms(second, first, response)) {
      return second;
    }
    throw SmallKicks.cannotMeasure("kicks of two sizes give different curves");
  }

  private static boolean confirms(DirectCheck second, DirectCheck first, PhaseResponse response) {
    double[][] measured = second.measured().toArray();
    double[][] computed =
        Arrays.stream(second.phases()).mapToObj(response::at).toArray(double[][]::new);
    return distance(measured, first.measured().toArray())
        < CONFIRMED * Math.min(distance(measured, computed), Matrices.largest(measured));
  }

  private static double distance(double[][] a, double[][] b) {
    return IntStream.range(0, a.length)
        .mapToDouble(k -> Vectors.largest(Vectors.minus(a[k], b[k])))
        .max()
        .orElseThrow();
  }

  private DirectCheck measure(PhaseResponse response, int samples) {
    int n = ranges.length;
    double lap =
        cycle.pieces().stream().mapToDouble(piece -> piece.knots().length).sum()
            * EVALUATIONS_PER_STEP
            * (oscillator.model().cost() + PER_VARIABLE * n)
            * (Stepping.isStiff(cycle) ? IMPLICIT_STEP : 1);
    // Each variable takes two half laps at a phase, and twice two whole laps at the anchor.
    Budget budget = Budget.of(OPERATIONS, oscillator.settings());
    budget.spend(4 * n * lap);
    double affordable = budget.left() / (n * lap);
    double[] phases =
        phases(cycle, samples, (int) Math.max(FEWEST_PHASES, Math.min(MOST_PHASES, affordable)));
    return affordable >= FEWEST_PHASES || n <= 2
        ? alongAxes(response, phases)
        : atRandom(response, phases);
  }

  private DirectCheck alongAxes(PhaseResponse response, double[] phases) {
    double[] gradient = gradientAtAnchor();
    double[][] measured =
        inParallel(
            phases.length,
            k -> {
              SmallKicks kicks = kicksAt(phases[k]);
              return IntStream.range(0, ranges.length)
                  .mapToDouble(i -> Vectors.dot(gradient, kicks.byVariable(i, ranges[i], gradient)))
                  .toArray();
            });
    double[][] computed = Arrays.stream(phases).mapToObj(response::at).toArray(double[][]::new);
    return new Result(
        phases,
        Matrix.of(measured),
        Optional.empty(),
        distance(measured, computed) / Matrices.largest(computed));
  }

  /**
   * Solves g (I − M) + s p = 0 and g·tangent = 1, where p is the projection, and s is only noise.
   */
  private double[] gradientAtAnchor() {
    int n = ranges.length;
    double[] right = new double[n + 1];
    right[n] = 1;
    double[] gradient = projection;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double[] last = gradient;
      double[][] rows =
          Matrices.subtractedFrom(1, inParallel(n, i -> atAnchor.byVariable(i, ranges[i], last)));
      double[][] bordered = new double[n + 1][];
      Arrays.setAll(
          bordered,
          i ->
              i < n
                  ? Vectors.joined(rows[i], new double[] {projection[i]})
                  : Arrays.copyOf(tangent, n + 1));
      gradient =
          Arrays.copyOf(
              Matrices.solve(bordered, right, 0).orElseThrow(Perturbation::neverForgotten), n);
      if (pass > 0
          && Vectors.largest(Vectors.minus(gradient, last))
              < DOUBTFUL * Vectors.largest(gradient)) {
        break;
      }
    }
    return gradient;
  }

  /**
   * An error in any component shows in a kick that moves every variable by a random share of its
   * range.
   */
  private DirectCheck atRandom(PhaseResponse response, double[] phases) {
    double[][] directions = new double[phases.length][];
    double[][] displacements =
        inParallel(
            phases.length,
            k -> {
              SmallKicks kicks = kicksAt(phases[k]);
              Random random = new Random(k);
              double[] units = kicks.units(ranges, projection);
              double[] direction = new double[units.length];
              Arrays.setAll(
                  direction,
                  i ->
                      units[i]
                          * random.nextDouble(0.5, 1)
                          * (kicks.isTwoSided(i) && random.nextBoolean() ? -1 : 1)
                          * kicks.side(i));
              directions[k] = direction;
              return kicks.along(direction, projection);
            });
    double[] shifts = phaseShifts(displacements, atAnchor.units(ranges, projection));
    double[][] nearest = new double[phases.length][];
    double difference = 0;
    double largest = 0;
    for (int k = 0; k < phases.length; k++) {
      double[] computed = response.at(phases[k]);
      double miss = shifts[k] - Vectors.dot(computed, directions[k]);
      double[] dual = Vectors.quotient(Vectors.quotient(directions[k], ranges), ranges);
      nearest[k] = Vectors.plus(computed, miss / Vectors.dot(dual, directions[k]), dual);
      difference = Math.max(difference, Math.abs(miss));
      largest = Math.max(largest, Vectors.largest(Vectors.product(computed, directions[k])));
    }
    return new Result(
        phases, Matrix.of(nearest), Optional.of(Matrix.of(directions)), difference / largest);
  }

  /**
   * The phase shifts g·d of a few displacements at the anchor, without all of M. If w − M w +
   * tangent (p·w) = d, then g·d = p·w. A Krylov method finds w with about one kick a slow mode.
   */
  private double[] phaseShifts(double[][] displacements, double[] units) {
    // A kick can move a variable far beyond its range, laps later, as down a chain of filters.
    double[] moved = displacements[0];
    for (int lap = 0; lap < units.length; lap++) {
      moved = afterLap(moved, units);
      if (Vectors.size(moved, units) < 2 && lap > 0) {
        break;
      }
      for (int i = 0; i < units.length; i++) {
        units[i] = Math.max(units[i], Math.abs(moved[i]));
      }
    }
    Krylov krylov =
        new Krylov(
            vectors ->
                inParallel(
                    vectors.length,
                    k -> {
                      double[] w = Vectors.product(vectors[k], units);
                      return Vectors.quotient(
                          Vectors.plus(afterLap(w, units), -Vectors.dot(projection, w), tangent),
                          units);
                    }),
            units.length);
    return Arrays.stream(displacements)
        .map(d -> Vectors.quotient(afterLap(d, units), units))
        .map(d -> krylov.solve(1, d, CONVERGED, 0).orElseThrow(Perturbation::neverForgotten))
        .mapToDouble(w -> Vectors.dot(projection, Vectors.product(w, units)))
        .toArray();
  }

  /** M times a displacement at the anchor. */
  private double[] afterLap(double[] displacement, double[] units) {
    double size = Math.max(Double.MIN_NORMAL, Vectors.size(displacement, units));
    return Vectors.times(size, atAnchor.along(Vectors.times(1 / size, displacement), projection));
  }

  private static SaltusException neverForgotten() {
    return SmallKicks.cannotMeasure("kicks die away too slowly, or in too many ways");
  }

  private SmallKicks kicksAt(double phase) {
    double time = Phases.wrapped(anchorPhase - phase) * cycle.period();
    return new SmallKicks(cycle, oscillator, phase, time, strength, false);
  }

  private double[][] inParallel(int count, IntFunction<double[]> measurement) {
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
}
