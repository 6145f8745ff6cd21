package org.saltus.network.phase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.numerics.Eigenvalues;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Interruption;

/**
 * The space of a vector and its images under a linear map, with the map's Hessenberg form there.
 */
final class Arnoldi {
  /** An image that leaves the space by less than this share of the map's size is inside it. */
  private static final double ROUNDING = 1e-14;

  private static final double SOLVED = 1e-10;

  private final UnaryOperator<double[]> map;
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();
  private final double length;
  private final double @Nullable [] excluded;
  private double size;
  private boolean closed;
  private boolean solved;

  /** Any {@code excluded} eigenvector, of length 1, is kept out of the space. */
  Arnoldi(UnaryOperator<double[]> map, double @Nullable [] excluded, double[] start) {
    this.map = map;
    this.excluded = excluded;
    basis.add(Vectors.unit(start));
    length = Vectors.dot(basis.get(0), start);
  }

  /** A vector less its mean. */
  static double[] centred(double[] vector) {
    double mean = 0;
    for (double value : vector) {
      mean += value / vector.length;
    }
    double[] centred = new double[vector.length];
    for (int i = 0; i < centred.length; i++) {
      centred[i] = vector[i] - mean;
    }
    return centred;
  }

  int count() {
    return columns.size();
  }

  /** Whether the map keeps the space, so that its eigenvalues there are exact. */
  boolean isClosed() {
    return closed;
  }

  /** The cost so far, in the time of an edge. */
  double work() {
    return 0.4 * count() * count() * basis.get(0).length;
  }

  /** Grows to so many vectors, unless it closes first. */
  void growTo(int count) {
    while (count() < count && !closed) {
      Interruption.check();
      double[] image = map.apply(basis.get(count()));
      double[] column = new double[basis.size() + 1];
      // Twice over, since the first pass leaves the rounding of what it took away.
      for (int pass = 0; pass < 2 * basis.size(); pass++) {
        double[] axis = basis.get(pass % basis.size());
        double part = Vectors.dot(axis, image);
        Vectors.add(image, -part, axis);
        column[pass % basis.size()] += part;
        if (excluded != null && pass % basis.size() == basis.size() - 1) {
          Vectors.add(image, -Vectors.dot(excluded, image), excluded);
        }
      }
      column[basis.size()] = Math.sqrt(Vectors.dot(image, image));
      size = Math.max(size, Vectors.largest(column));
      closed = !(column[basis.size()] > ROUNDING * size);
      columns.add(column);
      basis.add(closed ? image : Vectors.unit(image));
    }
  }

  /** The eigenvalues of the map within the space. */
  List<Complex> eigenvalues() {
    return Eigenvalues.of(
        Matrices.transpose(
            columns.stream()
                .map(column -> Arrays.copyOf(column, count()))
                .toArray(double[][]::new)));
  }

  /**
   * The x of so many vectors at most whose image is nearest to the start (Saad and Schultz's
   * GMRES).
   */
  double[] solution(int most) {
    List<double[]> triangle = new ArrayList<>();
    double[][] rotations = new double[most][];
    double[] right = new double[most + 1];
    right[0] = length;
    for (int k = 0; k < most && !closed && !solved; k++) {
      growTo(k + 1);
      double[] column = columns.get(k).clone();
      for (int i = 0; i < k; i++) {
        rotate(column, i, rotations[i]);
      }
      if (!(Math.hypot(column[k], column[k + 1]) > ROUNDING * size)) {
        break;
      }
      rotations[k] = Vectors.unit(new double[] {column[k], column[k + 1]});
      rotate(column, k, rotations[k]);
      rotate(right, k, rotations[k]);
      triangle.add(column);
      solved = closed || Math.abs(right[k + 1]) < SOLVED * length;
    }
    double[] x = new double[basis.get(0).length];
    for (int k = triangle.size() - 1; k >= 0; k--) {
      double part = right[k] / triangle.get(k)[k];
      Vectors.add(x, part, basis.get(k));
      for (int i = 0; i < k; i++) {
        right[i] -= part * triangle.get(k)[i];
      }
    }
    return x;
  }

  /** Whether the image of that x is the start. */
  boolean isSolved() {
    return solved;
  }

  private static void rotate(double[] vector, int i, double[] rotation) {
    double upper = rotation[0] * vector[i] + rotation[1] * vector[i + 1];
    vector[i + 1] = rotation[0] * vector[i + 1] - rotation[1] * vector[i];
    vector[i] = upper;
  }
}
