package org.saltus.orbit;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.floquet.Block;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Krylov;
import org.saltus.numerics.Vectors;

/** The multipliers of a large block, from the few directions that a lap does not forget. */
final class KrylovSpectrum {
  /**
   * The leading multipliers that are found, and the vectors that go round together to find them.
   */
  private static final int WIDTH = 3;

  /**
   * Multipliers that change by less than this share of the largest, as the subspace grows by that
   * factor, are found.
   */
  private static final double SETTLED = 1e-8;

  private static final double BETWEEN_LOOKS = 1.25;

  private final Linearisation flow;
  private final Block block;
  private final double accuracy;
  private final Krylov space;
  private final Random random = new Random(1);

  /** The images that have not been followed yet. */
  private List<double[]> frontier = List.of();

  private @Nullable BlockSpectrum leading;
  private @Nullable BlockSpectrum whole;

  /** The spectrum of a block, whose vectors go round the lap to this accuracy. */
  KrylovSpectrum(Linearisation flow, Block block, double accuracy) {
    this.flow = flow;
    this.block = block;
    this.accuracy = accuracy;
    space = new Krylov(this::pulled, block.size());
  }

  /** The transpose of the block's return map, in the lap's units. */
  private double[][] pulled(double[][] vectors) {
    double[] unit = block.part(flow.lap.unit());
    double[] field = block.part(flow.field);
    double[] normal = block.part(flow.section.normal());
    double[][] adjoints = new double[vectors.length][];
    for (int k = 0; k < vectors.length; k++) {
      double[] z = Vectors.quotient(vectors[k], unit);
      double along = block.trivial() ? Vectors.dot(field, z) / Vectors.dot(field, normal) : 0;
      adjoints[k] = block.embedded(Vectors.plus(z, -along, normal), flow.field.length);
    }
    return Arrays.stream(flow.pulled(adjoints))
        .map(z -> Vectors.product(block.part(z), unit))
        .toArray(double[][]::new);
  }

  /**
   * All the multipliers, or the leading ones. Those come first, so that neither depends on what was
   * asked before.
   */
  synchronized BlockSpectrum get(boolean all) {
    if (leading == null) {
      leading = leading();
    }
    if (all && whole == null) {
      whole = whole();
    }
    return all && whole != null ? whole : leading;
  }

  /**
   * Several vectors find a multiplier as often as it is repeated, up to their number: in a ring
   * most are double.
   */
  private BlockSpectrum leading() {
    frontier = space.extend(randomVectors(), 0);
    List<Complex> last = List.of();
    while (true) {
      // Eigenvalues cost the cube of the count, so they are looked at ever more seldom.
      for (double wanted = BETWEEN_LOOKS * space.count();
          space.count() < wanted && !frontier.isEmpty(); ) {
        follow();
      }
      double[][] reduced = space.reduced();
      List<Complex> values = Eigenvalues.of(reduced);
      List<Complex> before = last;
      double change =
          frontier.isEmpty()
              ? 0
              : values.stream()
                  .limit(WIDTH)
                  .mapToDouble(value -> BlockSpectrum.distance(value, before))
                  .max()
                  .orElse(0);
      if (change <= Math.max(accuracy * space.size(), SETTLED * values.get(0).norm())
          || space.count() > Krylov.MOST_VECTORS) {
        return new BlockSpectrum(
            block, List.<double[][]>of(reduced), WIDTH, Math.max(change, flow.noise(space.size())));
      }
      last = values;
    }
  }

  /**
   * Once the image of random vectors lies in the subspace, all other multipliers are below the
   * errors.
   */
  private BlockSpectrum whole() {
    do {
      while (!frontier.isEmpty()) {
        follow();
      }
      frontier = space.extend(randomVectors(), 0);
      follow();
    } while (!frontier.isEmpty());
    return new BlockSpectrum(
        block, List.<double[][]>of(space.reduced()), block.count(), flow.noise(space.size()));
  }

  private void follow() {
    frontier = space.extend(frontier, accuracy * Math.max(1, space.size()) / 10);
  }

  private List<double[]> randomVectors() {
    return Stream.generate(() -> random.doubles(block.size(), -1, 1).toArray())
        .limit(WIDTH)
        .toList();
  }
}
