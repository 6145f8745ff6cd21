package org.saltus.integrator.stiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Vectors;

class SparseLuTest {
  private static final Complex SHIFT = new Complex(2.7, 3.1);

  /** Solves (shift - J) x = b for two known x at once, whose components have these units. */
  private static void requireRecovered(
      Complex shift, double[][] jacobian, double[] units, Elimination plan) {
    int n = jacobian.length;
    Random random = new Random(1);
    double[] both = Vectors.joined(units, units);
    double[] re = random.doubles(2L * n, -1, 1).toArray();
    double[] im = random.doubles(2L * n, -1, 1).toArray();
    double[] x = new double[2 * n];
    double[] y = new double[2 * n];
    for (int i = 0; i < 2 * n; i++) {
      Complex sum = shift.multiply(new Complex(re[i], im[i]).multiply(both[i]));
      for (int j = 0; j < n; j++) {
        int column = i - i % n + j;
        sum =
            sum.subtract(
                new Complex(re[column], im[column]).multiply(jacobian[i % n][j] * units[j]));
      }
      x[i] = sum.getReal();
      y[i] = sum.getImaginary();
    }
    new SparseLu(shift, SparseMatrix.of(jacobian), plan).solve(x, y);
    assertThat(Vectors.quotient(x, both)).containsExactly(re, within(1e-12));
    assertThat(Vectors.quotient(y, both)).containsExactly(im, within(1e-12));
  }

  private static void requireRecovered(Complex shift, double[][] jacobian) {
    double[] ones = new double[jacobian.length];
    Arrays.fill(ones, 1);
    requireRecovered(shift, jacobian, ones, plan(jacobian));
  }

  private static Elimination plan(double[][] jacobian) {
    return new Elimination(SparseMatrix.of(jacobian), null);
  }

  @Test
  void hubIsEliminatedLastSoThatNothingFillsIn() {
    double[][] star = new double[30][30];
    for (int i = 1; i < 30; i++) {
      star[0][i] = 0.1;
      star[i][0] = -0.2;
    }
    assertThat(plan(star).columns).hasSize(30 + 2 * 29);
    requireRecovered(SHIFT, star);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1, 1e200})
  void ringFillsInAndIsSolvedInAnyUnitOfTime(double rate) {
    double[][] ring = new double[9][9];
    for (int i = 0; i < 9; i++) {
      ring[i][i] = -rate;
      ring[i][(i + 1) % 9] = rate;
    }
    requireRecovered(SHIFT.multiply(rate), ring);
    requireRecovered(new Complex(rate), ring);
  }

  @Test
  void singularMatrixGivesNoFiniteSolution() {
    double[][] jacobian = {{1, 1}, {1, 1}};
    double[] x = {1, 0};
    new SparseLu(new Complex(2), SparseMatrix.of(jacobian), plan(jacobian)).solve(x, new double[2]);
    assertThat(Vectors.isFinite(x)).isFalse();
  }

  @Test
  void widenedPlanServesBothPatterns() {
    double[][] first = {{-1, 1, 0}, {0, -1, 0}, {0, 0, -1}};
    double[][] second = {{-1, 0, 0}, {0, -1, 0}, {2, 0, -1}};
    assertThat(plan(first).holds(SparseMatrix.of(second))).isFalse();
    Elimination wide = new Elimination(SparseMatrix.of(second), plan(first));
    requireRecovered(SHIFT, first, new double[] {1, 1, 1}, wide);
    requireRecovered(SHIFT, second, new double[] {1, 1, 1}, wide);
  }

  @Property(tries = 60, seed = "1")
  void stiffSystemIsSolvedInAnyUnitsOfItsVariables(
      @ForAll @IntRange(min = 1, max = 25) int n, @ForAll long seed) {
    Random random = new Random(seed);
    double[] units = random.doubles(n, -60, 60).map(power -> Math.pow(10, power)).toArray();
    double[][] jacobian = new double[n][n];
    for (int i = 0; i < n; i++) {
      double rate = Math.pow(10, random.nextDouble(-3, 9));
      for (int j : random.ints(3, 0, n).toArray()) {
        jacobian[i][j] = rate * random.nextDouble(-0.3, 0.3) * units[i] / units[j];
      }
      jacobian[i][i] = -rate;
    }
    requireRecovered(SHIFT, jacobian, units, plan(jacobian));
  }
}
