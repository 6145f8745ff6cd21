package org.saltus.integrator.affine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.saltus.SparseMatrix;
import org.saltus.integration.Step;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/** The flow over a short step, twice that, four times that and so on, for long steps. */
final class Squarings {
  private final SparseMatrix a;
  private final double shortStep;
  private final List<Level> levels = new ArrayList<>();

  /**
   * The flow over one duration, transposed. The exponential is held less the identity, so that
   * squaring does not round the slow modes away.
   */
  private record Level(double duration, double[][] integral, double[][] exponentialLessIdentity) {
    Level doubled() {
      return new Level(2 * duration, twice(integral), twice(exponentialLessIdentity));
    }

    private double[][] twice(double[][] matrix) {
      double[][] result = Matrices.product(matrix, exponentialLessIdentity);
      for (int i = 0; i < result.length; i++) {
        Vectors.add(result[i], 2, matrix[i]);
      }
      return result;
    }
  }

  Squarings(SparseMatrix a, double shortStep) {
    this.a = a;
    this.shortStep = shortStep;
  }

  Step step(double start, double end, double[] x, double[] slope, double[] floor) {
    if (levels.isEmpty()) {
      levels.add(first());
    }
    while (2 * levels.get(levels.size() - 1).duration() <= end - start) {
      levels.add(levels.get(levels.size() - 1).doubled());
    }
    return new LongStep(start, end, a, List.copyOf(levels), x, slope, floor);
  }

  private Level first() {
    int n = a.rows();
    double[][] integral = Matrices.zeros(n, n);
    double[][] change = new double[n][];
    double[][] axes = Matrices.identity(n);
    for (int j = 0; j < n; j++) {
      new SeriesStep(a, 0, shortStep, new double[n], axes[j], new double[n])
          .at(shortStep, integral[j]);
      change[j] = Matrices.times(a, integral[j]);
    }
    return new Level(shortStep, integral, change);
  }

  /** Reaches a time by the binary digits of its distance from the start. */
  private record LongStep(
      double start,
      double end,
      SparseMatrix a,
      List<Level> levels,
      double[] state,
      double[] slope,
      double[] floor)
      implements Step {
    @Override
    public void at(double time, double[] out) {
      double[] x = state.clone();
      double[] velocity = slope.clone();
      double remaining = time - start;
      int n = a.rows();
      for (int k = levels.size() - 1; k >= 0; k--) {
        Level level = levels.get(k);
        if (remaining < level.duration()) {
          continue;
        }
        remaining -= level.duration();
        for (int block = 0; block < x.length; block += n) {
          double[] v = Arrays.copyOfRange(velocity, block, block + n);
          double[] moved = Matrices.transposeTimes(level.integral(), v);
          double[] turned = Matrices.transposeTimes(level.exponentialLessIdentity(), v);
          for (int i = 0; i < n; i++) {
            x[block + i] += moved[i];
            velocity[block + i] += turned[i];
          }
        }
      }
      if (remaining > 0) {
        new SeriesStep(a, 0, remaining, x, velocity, floor).at(remaining, out);
      } else {
        System.arraycopy(x, 0, out, 0, x.length);
      }
    }
  }
}
