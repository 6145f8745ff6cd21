package org.saltus.numerics;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * The point at which the iterates of a small map come to rest. The map may forget some directions,
 * contract others however slowly, and keep others as they are; those stay as they were at the
 * start.
 */
public final class FixedPoint {
  /** Newton's method that has not converged in this many steps will not. */
  private static final int MOST_STEPS = 20;

  /** A map that changes a point by less than this share of its terms has only rounded it. */
  private static final double ROUNDING = 4e-15;

  /** A direction that contracts by less than this share is kept. */
  private static final double NEUTRAL = 1e-12;

  private FixedPoint() {}

  /** A map with its derivative. */
  public interface Iteration {
    /** The image of a point. */
    double[] image(double[] point);

    /** The derivative of the image by one component of the point. */
    double[] slope(double[] point, int component);
  }

  /**
   * The fixed point near a start; empty if there is none, or if the iterates would not come to it.
   */
  public static Optional<double[]> of(Iteration map, double[] start) {
    // What the map forgets is right after one plain step, and then Newton's method has less to do.
    double[] point = map.image(start);
    for (int step = 0; step < MOST_STEPS && Vectors.isFinite(point); step++) {
      double[] image = map.image(point);
      double[] miss = Vectors.minus(image, point);
      if (Vectors.largest(miss) == 0) {
        return Optional.of(point);
      }
      double[] unit = new double[point.length];
      for (int i = 0; i < unit.length; i++) {
        unit[i] =
            Math.max(
                Math.max(Math.abs(start[i]), Math.abs(point[i])),
                Math.max(Math.abs(image[i]), Double.MIN_NORMAL));
      }
      Moving moving = new Moving(map, point, miss);
      Optional<double[]> change = moving.newtonStep(miss, unit);
      if (change.isEmpty() || moving.isUnstable()) {
        return Optional.empty();
      }
      point = map.image(Vectors.plus(point, 1, change.get()));
      if (Math.min(Vectors.size(miss, unit), Vectors.size(change.get(), unit)) < ROUNDING) {
        return Optional.of(point);
      }
    }
    return Optional.empty();
  }

  /** The derivative of the map among the components that miss, and those that they move in turn. */
  private static final class Moving {
    private final int[] indices;
    private final double[][] derivative;

    Moving(Iteration map, double[] point, double[] miss) {
      Map<Integer, double[]> columns = new TreeMap<>();
      Deque<double[]> open = new ArrayDeque<>(List.of(miss));
      while (!open.isEmpty()) {
        double[] vector = open.pop();
        for (int i = 0; i < vector.length; i++) {
          if (vector[i] != 0 && !columns.containsKey(i)) {
            double[] column = map.slope(point, i);
            columns.put(i, column);
            open.push(column);
          }
        }
      }
      indices = columns.keySet().stream().mapToInt(Integer::intValue).toArray();
      derivative =
          Matrices.transpose(columns.values().stream().map(this::part).toArray(double[][]::new));
    }

    private double[] part(double[] vector) {
      return IntStream.of(indices).mapToDouble(i -> vector[i]).toArray();
    }

    /** Whether some direction grows, or swings for ever. */
    boolean isUnstable() {
      return Eigenvalues.balanced(derivative).stream()
          .anyMatch(
              value -> value.norm() > 1 - NEUTRAL && value.subtract(1).norm() > Math.sqrt(NEUTRAL));
    }

    /**
     * The δ with (I - D) δ = miss that lies in the range of I - D, as every step of the map does,
     * so that it changes nothing that the map conserves. Empty if the miss itself does not lie
     * there.
     */
    Optional<double[]> newtonStep(double[] miss, double[] units) {
      double[] unit = part(units);
      double largest = Vectors.largest(unit);
      Arrays.setAll(unit, k -> unit[k] > Double.MIN_NORMAL ? unit[k] : largest);
      double[][] rest = Matrices.subtractedFrom(1, Matrices.scaled(derivative, unit));
      if (!Double.isFinite(Matrices.largest(rest))) {
        return Optional.empty();
      }
      SingularValueDecomposition parts =
          new SingularValueDecomposition(new Array2DRowRealMatrix(rest, false));
      int rank =
          (int) Arrays.stream(parts.getSingularValues()).filter(value -> value > NEUTRAL).count();
      double[][] range = Arrays.copyOf(parts.getUT().getData(), rank);
      double[] right = Vectors.quotient(part(miss), unit);
      double[] within = new double[unit.length];
      if (rank > 0) {
        double[][] reduced =
            Matrices.product(Matrices.product(range, rest), Matrices.transpose(range));
        Matrices.solve(reduced, Matrices.times(range, right), 0)
            .ifPresent(y -> Vectors.add(within, 1, Matrices.transposeTimes(range, y)));
      }
      double left = Vectors.largest(Vectors.minus(Matrices.times(rest, within), right));
      double[] change = new double[miss.length];
      for (int k = 0; k < indices.length; k++) {
        change[indices[k]] = within[k] * unit[k];
      }
      return left <= Math.sqrt(NEUTRAL) * Vectors.largest(right) + NEUTRAL / 10
          ? Optional.of(change)
          : Optional.empty();
    }
  }
}
