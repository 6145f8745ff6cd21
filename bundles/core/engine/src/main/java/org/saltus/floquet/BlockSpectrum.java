package org.saltus.floquet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Multiplier;
import org.saltus.numerics.Components;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.PeriodicSchur;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;
import org.saltus.support.Numbers;

/**
 * The multipliers of one block but for the trivial one, or the leading ones, as the eigenvalues of
 * a product of matrices. Their errors are absolute, so a tiny one is lost. Safe to use from several
 * threads.
 */
public final class BlockSpectrum {
  /** Values that errors move by a tenth of the way between them cannot be told apart. */
  private static final double CLUSTERED = 10;

  private final Block block;
  private final List<double[][]> factors;
  private final double noise;
  private final List<Complex> values;
  private final Lazy<double[]> errors = new Lazy<>(this::measuredErrors);

  /**
   * The spectrum of a product.
   *
   * @param factors square matrices, of which the first acts first; not to be changed
   * @param count how many of the eigenvalues are multipliers. Any beyond the size of the matrices
   *     are 0
   * @param noise the error in an entry of a factor
   */
  public BlockSpectrum(Block block, List<double[][]> factors, int count, double noise) {
    this.block = block;
    this.factors = factors;
    this.noise = noise;
    List<Complex> found = eigenvalues(factors);
    values =
        Lists.joined(found, Collections.nCopies(Math.max(0, count - found.size()), Complex.ZERO))
            .subList(0, count);
  }

  /** The multipliers of all these blocks, falling in modulus. */
  public static List<Complex> values(List<BlockSpectrum> spectra) {
    List<Complex> all = new ArrayList<>();
    spectra.forEach(spectrum -> all.addAll(spectrum.values));
    all.sort(Comparator.comparingDouble(value -> -value.norm()));
    return all;
  }

  private static List<Complex> eigenvalues(List<double[][]> factors) {
    return factors.size() == 1 || factors.get(0).length == 0
        ? Eigenvalues.of(factors.get(0))
        : new PeriodicSchur(factors).roots().stream().map(PeriodicSchur.Root::value).toList();
  }

  /** The block. */
  public Block block() {
    return block;
  }

  /** The least error that a multiplier can have. */
  public double noise() {
    return noise * factors.size();
  }

  /** The multipliers, falling in modulus, with the least errors that are known from elsewhere. */
  public List<Multiplier> multipliers(ToDoubleFunction<Complex> leastError) {
    List<Multiplier> multipliers = new ArrayList<>();
    for (Complex value : values) {
      double error = Math.max(errors.get()[multipliers.size()], leastError.applyAsDouble(value));
      multipliers.add(
          value.norm() < error
              ? lost(value.norm() + error)
              : new Multiplier(value.getReal(), value.getImaginary(), error));
    }
    return multipliers;
  }

  /** A multiplier that is only known to be below a bound, which is rounded up to one digit. */
  private static Multiplier lost(double bound) {
    return new Multiplier(
        0, 0, Double.isFinite(bound) ? Double.parseDouble(Numbers.bound(bound)) : bound);
  }

  /**
   * Multipliers can be far more sensitive than the entries, so noise is added, to see them move.
   */
  private double[] measuredErrors() {
    List<Complex> clean = values;
    List<Complex> shaken = eigenvalues(shaken(factors, noise));
    double[] moves = sensitivities(clean, shaken);
    Arrays.setAll(moves, k -> Math.max(moves[k], noise() * Math.max(1, clean.get(k).norm())));
    return moves;
  }

  /** These matrices with random errors of about this size, the same every time. */
  static List<double[][]> shaken(List<double[][]> factors, double noise) {
    SplittableRandom random = new SplittableRandom(1);
    return factors.stream()
        .map(
            factor ->
                Arrays.stream(factor)
                    .map(
                        row ->
                            Vectors.plus(
                                row,
                                noise / Math.sqrt(row.length),
                                random.doubles(row.length, -1, 1).toArray()))
                    .toArray(double[][]::new))
        .toList();
  }

  /**
   * How far each value may be from the truth, given what errors make of them. Errors spread a
   * defective eigenvalue into a ring, whose members are near those of any other such ring, so each
   * is as unsure as its cluster is wide.
   */
  private static double[] sensitivities(List<Complex> values, List<Complex> shaken) {
    int count = Math.min(values.size(), shaken.size());
    double[] moves = new double[values.size()];
    for (int k = 0; k < count; k++) {
      moves[k] =
          Math.max(
              distance(values.get(k), shaken),
              Math.abs(shaken.get(k).norm() - values.get(k).norm()));
    }
    double[][] near = Matrices.zeros(count, count);
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < count; k++) {
        near[j][k] =
            values.get(j).subtract(values.get(k)).norm() < CLUSTERED * Math.min(moves[j], moves[k])
                ? 1
                : 0;
      }
    }
    for (int[] cluster : Components.strong(SparseMatrix.of(near))) {
      for (int k : cluster) {
        Complex own = values.get(k);
        moves[k] +=
            IntStream.of(cluster)
                .mapToDouble(j -> values.get(j).subtract(own).norm())
                .max()
                .orElseThrow();
      }
    }
    return moves;
  }

  /** The distance from a value to the nearest of some others. */
  public static double distance(Complex value, List<Complex> others) {
    return others.stream()
        .mapToDouble(other -> other.subtract(value).norm())
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
