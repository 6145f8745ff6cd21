package org.saltus.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.support.Interruption;

/**
 * A growing subspace on which a linear map A is known. It solves equations, by Galerkin's method or
 * by GMRES, and finds the outer eigenvalues by Arnoldi's (Saad, Numerical Methods for Large
 * Eigenvalue Problems). It keeps every image for the next question, since one may cost a lap of a
 * cycle. One thread only.
 */
public final class Krylov {
  /** A vector that lies in the subspace but for this share of it adds only rounding. */
  private static final double ROUNDING = 1e-15;

  /**
   * An image that leaves the subspace by less than this share of the largest image is inside it.
   */
  private static final double INVARIANT = 1e-14;

  /** With more slow modes than this, the small matrices would cost more than the laps. */
  public static final int MOST_VECTORS = 400;

  private final UnaryOperator<double[][]> map;
  private final int dimension;
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> images = new ArrayList<>();

  /** For each image, its components along the basis. */
  private final List<double[]> components = new ArrayList<>();

  private final List<double[]> deflated = new ArrayList<>();
  private double size;
  private boolean invariant;

  /**
   * An approximate solution.
   *
   * @param x the solution
   * @param vectors how many vectors it took
   * @param converged whether its residual is as small as was asked
   */
  public record Solution(double[] x, int vectors, boolean converged) {}

  /** An empty subspace for a map that takes several vectors at once. */
  public Krylov(UnaryOperator<double[][]> map, int dimension) {
    this.map = map;
    this.dimension = dimension;
  }

  /**
   * The subspace that starts from a vector, and grows by its images. It is kept perpendicular to
   * the {@code deflated} eigenvectors, which must be orthonormal, so their eigenvalues are left
   * out.
   */
  public static Krylov from(UnaryOperator<double[]> map, double[] start, List<double[]> deflated) {
    Krylov space =
        new Krylov(
            vectors -> Arrays.stream(vectors).map(map).toArray(double[][]::new), start.length);
    space.deflated.addAll(deflated);
    space.invariant = space.extend(List.of(start), 0).isEmpty();
    return space;
  }

  /** The dimension of the subspace. */
  public int count() {
    return basis.size();
  }

  /** The largest length of an image. */
  public double size() {
    return size;
  }

  /** Whether A has proved to keep the subspace, so that its eigenvalues there are exact. */
  public boolean isInvariant() {
    return invariant;
  }

  /**
   * Takes in the last image again and again, until there are so many vectors or it is invariant.
   */
  public void growTo(int count) {
    while (count() < count && !invariant) {
      Interruption.check();
      invariant = extend(List.of(images.get(count() - 1)), INVARIANT * size).isEmpty();
    }
  }

  /** The eigenvalues of A within the subspace, falling in modulus. */
  public List<Complex> eigenvalues() {
    return Eigenvalues.of(Matrices.transpose(reduced()));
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
          && basis.size() + deflated.size() < dimension) {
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
    for (List<double[]> axes : List.of(basis, deflated)) {
      for (double[] axis : axes) {
        Vectors.add(rest, -Vectors.dot(axis, rest), axis);
      }
    }
    return rest;
  }

  /** The transpose of A within the subspace. */
  public double[][] reduced() {
    return IntStream.range(0, count()).mapToObj(this::componentsOf).toArray(double[][]::new);
  }

  private double[] componentsOf(int image) {
    double[] row = Arrays.copyOf(components.get(image), basis.size());
    for (int i = components.get(image).length; i < row.length; i++) {
      row[i] = Vectors.dot(basis.get(i), images.get(image));
    }
    components.set(image, row);
    return row;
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

  /**
   * The x, of at most so many vectors, whose image is nearest to b (Saad and Schultz's GMRES). It
   * stops once the residual is below this share of b. A may be singular, and x has no part along
   * the {@code deflated} eigenvectors.
   */
  public static Solution leastSquares(
      UnaryOperator<double[]> map, double[] b, List<double[]> deflated, int most, double share) {
    Krylov space = from(map, b, deflated);
    List<double[]> triangle = new ArrayList<>();
    List<double[]> rotations = new ArrayList<>();
    double[] right = new double[most + 1];
    right[0] = space.count() == 0 ? 0 : Vectors.dot(space.basis.get(0), b);
    double allowed = share * right[0];
    for (int k = 0; k < Math.min(most, space.count()) && Math.abs(right[k]) > allowed; k++) {
      space.growTo(k + 2);
      double[] column = Arrays.copyOf(space.componentsOf(k), k + 2);
      for (int i = 0; i < k; i++) {
        rotate(column, i, rotations.get(i));
      }
      if (!(Math.hypot(column[k], column[k + 1]) > INVARIANT * space.size)) {
        break;
      }
      rotations.add(Vectors.unit(new double[] {column[k], column[k + 1]}));
      rotate(column, k, rotations.get(k));
      rotate(right, k, rotations.get(k));
      triangle.add(column);
    }
    double[] x = new double[b.length];
    for (int k = triangle.size() - 1; k >= 0; k--) {
      double part = right[k] / triangle.get(k)[k];
      Vectors.add(x, part, space.basis.get(k));
      for (int i = 0; i < k; i++) {
        right[i] -= part * triangle.get(k)[i];
      }
    }
    return new Solution(
        x, triangle.size(), Vectors.isFinite(b) && Math.abs(right[triangle.size()]) <= allowed);
  }

  /** Applies a Givens rotation, as its cosine and sine, to the components i and i + 1. */
  private static void rotate(double[] vector, int i, double[] rotation) {
    double upper = rotation[0] * vector[i] + rotation[1] * vector[i + 1];
    vector[i + 1] = rotation[0] * vector[i + 1] - rotation[1] * vector[i];
    vector[i] = upper;
  }

  static double length(double[] vector) {
    double largest = Vectors.largest(vector);
    return largest == 0 ? 0 : Vectors.dot(vector, Vectors.unit(vector));
  }
}
