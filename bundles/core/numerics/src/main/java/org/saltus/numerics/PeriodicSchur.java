package org.saltus.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.saltus.support.Interruption;

/**
 * The eigenvalues of a product of square matrices, each to the relative accuracy of the factors,
 * however small it is. Orthogonal iteration makes every factor triangular; only eigenvalues of like
 * modulus are multiplied out, as a cluster.
 */
public final class PeriodicSchur {
  private static final int MOST_SWEEPS = 40;

  /** Axes that come back to themselves but for this much span an invariant subspace. */
  private static final double SPLIT = 1e-12;

  /**
   * A cluster whose moduli differ by less than e to this power loses few digits when it is
   * multiplied out.
   */
  private static final double NARROW = 4;

  private final List<Frame> frames = new ArrayList<>();
  private final List<Root> roots = new ArrayList<>();
  private double[][] first;

  /** The axes after the last factor, along those before the first. */
  private double[][] closure = {};

  /**
   * An eigenvalue.
   *
   * @param logarithm its logarithm, with the imaginary part in (-π, π]
   * @param rounding its relative error from being multiplied out
   * @param from the first axis of its cluster
   * @param to the axis after the last
   */
  public record Root(Complex logarithm, double rounding, int from, int to) {
    /** The eigenvalue itself, or the nearest to it that does not overflow. */
    public Complex value() {
      double modulus = Math.exp(Math.min(700, logarithm.getReal()));
      double angle = logarithm.getImaginary();
      return new Complex(
          modulus * Math.cos(angle), angle == Math.PI ? 0 : modulus * Math.sin(angle));
    }
  }

  private record Block(double[][] matrix, double logarithm) {}

  /** Decomposes the product in which the first of these acts first. */
  public PeriodicSchur(List<double[][]> factors) {
    int size = factors.get(0).length;
    first = Frame.generic(size, size);
    int[] splits = sweep(factors);
    for (int sweeps = 1; sweeps < MOST_SWEEPS && !areNarrow(splits); sweeps++) {
      first = frames.get(frames.size() - 1).axes();
      splits = sweep(factors);
    }
    for (int c = 1; c < splits.length; c++) {
      Block block = block(splits[c - 1], splits[c]);
      for (Complex value : Eigenvalues.of(block.matrix())) {
        roots.add(
            new Root(
                new Complex(
                    block.logarithm() + Math.log(value.norm()),
                    Math.atan2(value.getImaginary() + 0.0, value.getReal())),
                Math.ulp(1.0)
                    * (size + factors.size())
                    * Matrices.largest(block.matrix())
                    / Math.max(Double.MIN_NORMAL, value.norm()),
                splits[c - 1],
                splits[c]));
      }
    }
    roots.sort(Comparator.comparingDouble(root -> -root.logarithm().getReal()));
  }

  /** The eigenvalues, falling in modulus. */
  public List<Root> roots() {
    return roots;
  }

  /** The eigenvector of one of them, before each factor. */
  public PeriodicVector vector(Root root) {
    Block block = block(root.from(), root.to());
    return new PeriodicVector(
        Stream.concat(Stream.<double[][]>of(first), frames.stream().map(Frame::axes)).toList(),
        Stream.concat(frames.stream().map(Frame::parts), Stream.<double[][]>of(closure)).toList(),
        root,
        block.matrix(),
        root.logarithm().subtract(block.logarithm()).exp());
  }

  /** Carries the axes once round, and gives the indices at which they split into clusters. */
  private int[] sweep(List<double[][]> factors) {
    Interruption.check();
    frames.clear();
    double[][] axes = first;
    for (double[][] factor : factors) {
      frames.add(
          Frame.of(
              Arrays.stream(axes)
                  .map(axis -> Matrices.times(factor, axis))
                  .toArray(double[][]::new)));
      axes = frames.get(frames.size() - 1).axes();
    }
    closure = Matrices.product(first, Matrices.transpose(axes));
    IntStream.Builder splits = IntStream.builder().add(0);
    for (int j = 0, reach = 0; j < closure.length; j++) {
      for (int i = j; i < closure.length; i++) {
        reach = Math.abs(closure[i][j]) > SPLIT ? Math.max(reach, i) : reach;
      }
      if (reach <= j) {
        splits.add(j + 1);
      }
    }
    return splits.build().toArray();
  }

  private boolean areNarrow(int[] splits) {
    return IntStream.range(1, splits.length)
        .allMatch(
            c -> {
              DoubleSummaryStatistics growth =
                  IntStream.range(splits[c - 1], splits[c])
                      .mapToDouble(
                          i ->
                              frames.stream()
                                  .mapToDouble(frame -> Math.log(frame.parts()[i][i]))
                                  .sum())
                      .summaryStatistics();
              return !(growth.getMax() - growth.getMin() > NARROW);
            });
  }

  private Block block(int from, int to) {
    double[][] product = Matrices.identity(to - from);
    double logarithm = 0;
    for (Frame frame : frames) {
      product = Matrices.product(part(frame.parts(), from, to), product);
      double size = Math.max(Double.MIN_NORMAL, Matrices.largest(product));
      product =
          Arrays.stream(product).map(row -> Vectors.times(1 / size, row)).toArray(double[][]::new);
      logarithm += Math.log(size);
    }
    return new Block(Matrices.product(part(closure, from, to), product), logarithm);
  }

  private static double[][] part(double[][] matrix, int from, int to) {
    return Arrays.stream(matrix, from, to)
        .map(row -> Arrays.copyOfRange(row, from, to))
        .toArray(double[][]::new);
  }
}
