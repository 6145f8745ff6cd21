package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Krylov;
import org.saltus.numerics.Vectors;

/**
 * The monodromy of a large model, known only on the few directions that a lap does not forget. Its
 * work is in the lap's units: forwards for Newton's step, and backwards for the multipliers and z.
 */
final class KrylovMonodromy implements Monodromy {
  /**
   * The leading multipliers that are found, and the vectors that go round together to find them.
   */
  private static final int BLOCK = 3;

  /** The accuracy of vectors that go round an exact lap. */
  private static final double EXACT = 1e-13;

  /**
   * Newton's step may leave this share of the miss, and the signs of an influence need only that.
   */
  private static final double STEP_SHARE = 1e-5;

  private static final double ROUGH_SHARE = 0.1;

  /**
   * Multipliers that change by less than this share of the largest, as the subspace grows by that
   * factor, are found.
   */
  private static final double SETTLED = 1e-8;

  private static final double BETWEEN_LOOKS = 1.25;

  private final Linearisation flow;
  private final double[] unit;
  private final double accuracy;
  private final Krylov forwards;
  private final Krylov backwards;

  /** Apart from the other, so that the multipliers do not depend on what was asked before them. */
  private final Krylov modes;

  private final Random random = new Random(1);

  /** The images that have not been followed yet. */
  private List<double[]> frontier = List.of();

  private @Nullable Spectrum leading;
  private @Nullable Spectrum whole;

  KrylovMonodromy(Linearisation flow) {
    this.flow = flow;
    unit = flow.lap.unit();
    accuracy = flow.lap.isExact() ? EXACT : flow.tolerance;
    forwards =
        new Krylov(
            vectors ->
                each(
                    flow.pushed(each(vectors, v -> Vectors.product(v, unit))),
                    v -> Vectors.quotient(flow.inSection(v), unit)),
            unit.length);
    UnaryOperator<double[][]> transposed =
        vectors ->
            each(
                flow.pulled(each(vectors, z -> flow.acrossFlow(Vectors.quotient(z, unit)))),
                z -> Vectors.product(z, unit));
    backwards = new Krylov(transposed, unit.length);
    modes = new Krylov(transposed, unit.length);
  }

  private static double[][] each(double[][] vectors, UnaryOperator<double[]> change) {
    return Arrays.stream(vectors).map(change).toArray(double[][]::new);
  }

  @Override
  public double[][] matrix() {
    return flow.matrix();
  }

  @Override
  public double[] mapped(double[] displacement) {
    return flow.inSection(flow.pushed(new double[][] {displacement})[0]);
  }

  @Override
  public synchronized Optional<double[]> correction(double[] miss, double damping) {
    return forwards
        .solve(1 + damping, Vectors.quotient(miss, unit), STEP_SHARE, 0)
        .map(change -> Vectors.product(change, unit));
  }

  @Override
  public synchronized Optional<double[]> influence(double[] weights) {
    return backwards
        .solve(1, Vectors.product(weights, unit), ROUGH_SHARE, 0)
        .map(y -> Vectors.quotient(y, unit));
  }

  @Override
  public double trivialMultiplier() {
    return Vectors.dot(flow.section.normal(), flow.pushed(new double[][] {flow.field})[0])
        / Vectors.dot(flow.section.normal(), flow.field);
  }

  /** With z = n + y and F·y = 0, Mᵀz = z becomes (1 - DPᵀ) y = Mᵀn - n. */
  @Override
  public synchronized Optional<double[]> unitVector() {
    double[] normal = flow.section.normal();
    double[] right = flow.acrossFlow(flow.pulled(new double[][] {normal})[0]);
    return backwards
        .solve(1, Vectors.product(right, unit), accuracy / 10, Math.ulp(1.0))
        .map(y -> Vectors.plus(normal, 1, flow.acrossFlow(Vectors.quotient(y, unit))));
  }

  @Override
  public synchronized Spectrum spectrum(boolean all) {
    if (leading == null) {
      leading = leading();
    }
    if (all && whole == null) {
      whole = whole();
    }
    return all && whole != null ? whole : leading;
  }

  /**
   * A block of vectors finds a multiplier as often as it is repeated, up to the block's size: in a
   * ring most are double.
   */
  private Spectrum leading() {
    frontier = modes.extend(randomBlock(), 0);
    List<Complex> last = List.of();
    while (true) {
      // Eigenvalues cost the cube of the count, so they are looked at ever more seldom.
      for (double wanted = BETWEEN_LOOKS * modes.count();
          modes.count() < wanted && !frontier.isEmpty(); ) {
        follow();
      }
      double[][] reduced = modes.reduced();
      List<Complex> values = Eigenvalues.of(reduced);
      List<Complex> first = values.subList(0, Math.min(values.size(), BLOCK));
      List<Complex> before = last;
      double change =
          frontier.isEmpty()
              ? 0
              : first.stream()
                  .mapToDouble(value -> Floquet.distance(value, before))
                  .max()
                  .orElse(0);
      if (change <= Math.max(accuracy * modes.size(), SETTLED * first.get(0).norm())
          || modes.count() > Krylov.MOST_VECTORS) {
        return new Spectrum(reduced, first, modes.size(), change);
      }
      last = values;
    }
  }

  /**
   * Once the image of random vectors lies in the subspace, all other multipliers are below the
   * errors.
   */
  private Spectrum whole() {
    do {
      while (!frontier.isEmpty()) {
        follow();
      }
      frontier = modes.extend(randomBlock(), 0);
      follow();
    } while (!frontier.isEmpty());
    double[][] reduced = modes.reduced();
    List<Complex> values = new ArrayList<>(Eigenvalues.of(reduced));
    values.addAll(Collections.nCopies(unit.length - values.size(), Complex.ZERO));
    return new Spectrum(reduced, values.subList(0, unit.length - 1), modes.size(), 0);
  }

  private void follow() {
    frontier = modes.extend(frontier, accuracy * Math.max(1, modes.size()) / 10);
  }

  private List<double[]> randomBlock() {
    return Stream.generate(() -> random.doubles(unit.length, -1, 1).toArray())
        .limit(BLOCK)
        .toList();
  }
}
