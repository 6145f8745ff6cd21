package org.saltus.orbit.family;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.saltus.numerics.CyclicSystem;
import org.saltus.numerics.Vectors;
import org.saltus.support.Attempt;

/**
 * Newton's method on a chain. One condition is missing from its equations, so each correction is
 * kept perpendicular to something.
 */
final class Corrector {
  private static final int MOST_ITERATIONS = 12;

  /** The Jacobian of Newton's method needs no more accuracy than this. */
  static final double ROUGH = 1e-5;

  /** It is renewed if a correction is more than this share of the last. */
  private static final double SLOW = 0.1;

  /**
   * A correction that repeats this share of the last is too far from linear for Broyden's update.
   */
  static final double MOST_REPEATED = 0.5;

  /**
   * A chain is followed to this share of the gaps that it had before, and to that tolerance at
   * least.
   */
  private static final double OF_GAPS = 1e-3;

  private static final double COARSEST = 1e-6;

  /**
   * A chain is closed once its gaps, and its correction, are within these multiples of its
   * accuracy.
   */
  private static final double CLOSED = 3;

  private static final double NEAR = 30;

  /** A correction above this many units leads to another orbit. */
  private static final double FURTHEST = 2;

  private final Units units;

  /** Given the direction of the family, the weights whose product with each correction is zero. */
  private final UnaryOperator<double[]> condition;

  /** Whether it goes on until rounding stops it. */
  private final boolean thorough;

  /**
   * A closed chain.
   *
   * @param chain the chain
   * @param change the sum of the corrections
   * @param jacobian the last Jacobian that was used
   */
  record Solution(Chain chain, double[] change, ShootingJacobian jacobian) {}

  Corrector(Units units, UnaryOperator<double[]> condition, boolean thorough) {
    this.units = units;
    this.condition = condition;
    this.thorough = thorough;
  }

  /** The condition that leaves the parameter as it is. */
  static double[] fixedParameter(double[] direction) {
    double[] weights = new double[direction.length];
    weights[weights.length - 1] = 1;
    return weights;
  }

  /**
   * The closed chain near a guess, given the derivative of one that is as good as the same, if
   * there is one.
   */
  Optional<Solution> solve(Chain guess, @Nullable ShootingJacobian known) {
    return solve(guess, known, guess.tolerance());
  }

  private Optional<Solution> solve(
      Chain guess, @Nullable ShootingJacobian known, double tolerance) {
    return Attempt.trial(() -> iterate(guess, known != null ? known : rough(guess), tolerance));
  }

  private ShootingJacobian rough(Chain chain) {
    return ShootingJacobian.of(chain, units, ROUGH);
  }

  /**
   * The closed chain near a step from one, given a guess at the corrections. While the gaps are
   * wide, the legs are followed roughly.
   */
  Optional<Solution> solve(
      Chain from, double[] step, double[] expected, @Nullable ShootingJacobian known) {
    double gap = known == null ? Math.pow(Vectors.largest(step), 2) : 0;
    return units
        .moved(from, Vectors.plus(step, 1, expected), fitFor(from, gap, from.tolerance()))
        .flatMap(guess -> solve(guess, known, from.tolerance()))
        .map(
            found ->
                new Solution(
                    found.chain(), Vectors.plus(found.change(), 1, expected), found.jacobian()));
  }

  /** An exact chain costs the same at any tolerance. */
  private static double fitFor(Chain chain, double gap, double tolerance) {
    return chain.accuracy() < chain.tolerance()
        ? tolerance
        : Math.max(tolerance, Math.min(COARSEST, OF_GAPS * gap));
  }

  private Optional<Solution> iterate(Chain guess, ShootingJacobian first, double tolerance) {
    Chain chain = guess;
    ShootingJacobian jacobian = first;
    Secant secant = new Secant();
    double[] total = new double[units.ofLeg.length * units.ofLeg[0].length + 1];
    double last = Double.POSITIVE_INFINITY;
    double noise = 0;
    double earlier = 0;
    for (int iteration = 0; chain != null && iteration < MOST_ITERATIONS; iteration++) {
      double[][] gaps = jacobian.gaps(chain);
      double[] change = correction(jacobian, gaps);
      double gap = units.beyondRounding(gaps);
      boolean closed = gap <= CLOSED * chain.accuracy();
      double size = Vectors.largest(change);
      if (closed
          && chain.tolerance() == tolerance
          && (size >= last / 2
              || size == 0
              || iteration == MOST_ITERATIONS - 1
              || (!thorough && size <= NEAR * chain.accuracy()))) {
        return Optional.of(new Solution(chain, total, jacobian));
      }
      if (!closed && size > SLOW * last) {
        jacobian =
            ShootingJacobian.of(
                chain, units, Math.max(chain.accuracy(), ROUGH * Math.min(1, size)));
        secant = new Secant();
        change = correction(jacobian, jacobian.gaps(chain));
        size = Vectors.largest(change);
      }
      // A correction may grow as the legs are followed more finely, by the errors that they had.
      if (!(size < FURTHEST) || (size > last + noise && iteration > 2)) {
        break;
      }
      noise = NEAR * Math.max(chain.accuracy(), earlier);
      earlier = chain.accuracy();
      last = size;
      change = closed ? change : secant.improved(change);
      Vectors.add(total, 1, change);
      chain =
          units
              .moved(
                  chain,
                  change,
                  Math.min(chain.tolerance(), fitFor(chain, closed ? 0 : gap, tolerance)))
              .orElse(null);
    }
    return Optional.empty();
  }

  double[] correction(ShootingJacobian jacobian, double[][] gaps) {
    CyclicSystem.Line line = jacobian.closing(gaps);
    double[] weights = condition.apply(line.direction());
    double[] change =
        Vectors.plus(
            line.point(),
            -Vectors.dot(weights, line.point()) / Vectors.dot(weights, line.direction()),
            line.direction());
    // Rounding must not move what the condition fixes.
    return Vectors.plus(
        change, -Vectors.dot(weights, change) / Vectors.dot(weights, weights), weights);
  }
}
