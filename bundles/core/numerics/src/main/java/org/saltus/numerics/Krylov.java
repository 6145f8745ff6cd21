package org.saltus.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.saltus.support.Interruption;

/**
 * A growing subspace on which a linear map A is known. It solves equations and finds the leading
 * eigenvalues by Galerkin's method (Saad, Numerical Methods for Large Eigenvalue Problems), and
 * keeps every image for the next question, since each costs a lap. One thread only.
 */
public final class Krylov {
  /** A vector that lies in the subspace but for this share of it adds only rounding. */
  private static final double ROUNDING = 1e-15;

  /** With more slow modes than this, the small matrices would cost more than the laps. */
  public static final int MOST_VECTORS = 400;

  private final UnaryOperator<double[][]> map;
  private final int dimension;
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> images = new ArrayList<>();

  /** For each image, its components along the basis. */
  private final List<double[]> components = new ArrayList<>();

  private double size;

  /** An empty subspace for a map that takes several vectors at once. */
  public Krylov(UnaryOperator<double[][]> map, int dimension) {
    this.map = map;
    this.dimension = dimension;
  }

  public int count() {
    return basis.size();
  }

  /** The largest length of an image. */
  public double size() {
    return size;
  }

  /**
   * Takes in the parts of these vectors that lie further than {@code least} outside the subspace,
   * and gives their images.
   */
  public List<double[]> extend(List<double[]> vectors, double least) {
    int before = basis.size();
    for (double[] vector : vectors) {
      // Once more, since the first pass leaves the rounding of what it took away.
      double[] outside = outside(outside(vector));
      if (length(outside) > Math.max(least, ROUNDING * length(vector))
          && basis.size() < dimension) {
        basis.add(Vectors.unit(outside));
      }
    }
    double[][] added = basis.subList(before, basis.size()).toArray(double[][]::new);
    for (double[] image : added.length == 0 ? added : map.apply(added)) {
      images.add(image);
      components.add(new double[0]);
      size = Math.max(size, length(image));
    }
    return List.copyOf(images.subList(before, images.size()));
  }

  private double[] outside(double[] vector) {
    double[] rest = vector.clone();
    for (double[] axis : basis) {
      Vectors.add(rest, -Vectors.dot(axis, rest), axis);
    }
    return rest;
  }

  /** The transpose of A within the subspace. */
  public double[][] reduced() {
    for (int j = 0; j < images.size(); j++) {
      double[] row = Arrays.copyOf(components.get(j), basis.size());
      for (int i = components.get(j).length; i < row.length; i++) {
        row[i] = Vectors.dot(basis.get(i), images.get(j));
      }
      components.set(j, row);
    }
    return components.toArray(double[][]::new);
  }

  /** The x with (shift - A) x = b, but for this share of b, or of x times {@code rounding}. */
  public Optional<double[]> solve(double shift, double[] right, double share, double rounding) {
    double[] x = new double[dimension];
    double[] residual = right;
    while (true) {
      Interruption.check();
      if (!basis.isEmpty()) {
        double[] y =
            Matrices.solve(
                    Matrices.subtractedFrom(shift, Matrices.transpose(reduced())),
                    basis.stream().mapToDouble(axis -> Vectors.dot(axis, right)).toArray(),
                    0)
                .orElse(null);
        if (y == null) {
          return Optional.empty();
        }
        x = Matrices.transposeTimes(basis.toArray(double[][]::new), y);
        residual =
            Vectors.plus(
                Vectors.plus(right, -shift, x),
                1,
                Matrices.transposeTimes(images.toArray(double[][]::new), y));
      }
      if (!Vectors.isFinite(residual) || basis.size() > MOST_VECTORS) {
        return Optional.empty();
      }
      if (extend(List.of(residual), Math.max(share * length(right), rounding * length(x)))
          .isEmpty()) {
        return Optional.of(x);
      }
    }
  }

  static double length(double[] vector) {
    double largest = Vectors.largest(vector);
    return largest == 0 ? 0 : Vectors.dot(vector, Vectors.unit(vector));
  }
}
