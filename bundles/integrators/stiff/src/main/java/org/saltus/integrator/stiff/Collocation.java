package org.saltus.integrator.stiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexField;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.FieldLUDecomposition;
import org.hipparchus.linear.FieldMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.saltus.numerics.Roots;

/** The coefficients of the Radau IIA method, computed from its definition. */
final class Collocation {
  static final int STAGES = 7;

  /** The roots of P(s) - P(s-1), Legendre's polynomials shifted to [0, 1]. The last is 1. */
  static final double[] NODES = nodes();

  private static final double[] BARYCENTRIC =
      IntStream.range(0, STAGES)
          .mapToDouble(j -> 1 / (NODES[j] * others(j, -1, NODES[j])))
          .toArray();

  /** Takes the increments at the nodes to the slopes there: the inverse of Butcher's matrix. */
  static final double[][] SLOPES =
      Arrays.stream(NODES).mapToObj(Collocation::slopeWeights).toArray(double[][]::new);

  /** The eigenvalues of SLOPES, one of each conjugate pair, the real one first. */
  static final List<Eigenmode> MODES = modes();

  /** An eigenvalue with its left and right vectors. The right one is doubled for a pair. */
  record Eigenmode(Complex value, Complex[] left, Complex[] right) {}

  private Collocation() {}

  /** The weights of the increments in the value at this share of the step. */
  static double[] valueWeights(double share) {
    // The products of the distances to the nodes before each, and then to those after it.
    double[] weights = new double[STAGES];
    double product = share;
    for (int j = 0; j < STAGES; j++) {
      weights[j] = product * BARYCENTRIC[j];
      product *= share - NODES[j];
    }
    product = 1;
    for (int j = STAGES - 1; j >= 0; j--) {
      weights[j] *= product;
      product *= share - NODES[j];
    }
    weights[STAGES - 1] = share == 1 ? 1 : weights[STAGES - 1];
    return weights;
  }

  /** The weights of the increments in the slope, per unit of share. */
  static double[] slopeWeights(double share) {
    double[] weights = new double[STAGES];
    for (int j = 0; j < STAGES; j++) {
      double slope = others(j, -1, share);
      for (int k = 0; k < STAGES; k++) {
        slope += k == j ? 0 : share * others(j, k, share);
      }
      weights[j] = slope / (NODES[j] * others(j, -1, NODES[j]));
    }
    return weights;
  }

  /** The product of the distances to the nodes, but for two. */
  private static double others(int first, int second, double share) {
    double product = 1;
    for (int k = 0; k < STAGES; k++) {
      product *= k == first || k == second ? 1 : share - NODES[k];
    }
    return product;
  }

  private static double[] nodes() {
    double[] nodes = new double[STAGES];
    int cells = 16 * STAGES;
    int found = 0;
    for (int cell = 0; found < STAGES - 1; cell++) {
      double from = (double) cell / cells;
      double to = (cell + 1.0) / cells;
      if (radau(from) * radau(to) < 0) {
        nodes[found++] = Roots.between(Collocation::radau, from, to);
      }
    }
    nodes[found] = 1;
    return nodes;
  }

  private static double radau(double share) {
    double u = 2 * share - 1;
    double lower = 1;
    double upper = u;
    for (int k = 1; k < STAGES; k++) {
      double next = ((2 * k + 1) * u * upper - k * lower) / (k + 1);
      lower = upper;
      upper = next;
    }
    return upper - lower;
  }

  private static List<Eigenmode> modes() {
    var decomposition = new EigenDecompositionNonSymmetric(new Array2DRowRealMatrix(SLOPES));
    FieldMatrix<Complex> right =
        MatrixUtils.createFieldMatrix(ComplexField.getInstance(), STAGES, STAGES);
    for (int k = 0; k < STAGES; k++) {
      right.setColumnVector(k, decomposition.getEigenvector(k));
    }
    FieldMatrix<Complex> left = new FieldLUDecomposition<>(right).getSolver().getInverse();
    List<Eigenmode> modes = new ArrayList<>();
    for (int k = 0; k < STAGES; k++) {
      Complex value = decomposition.getEigenvalue(k);
      if (value.getImaginary() >= 0) {
        modes.add(
            new Eigenmode(
                value,
                left.getRow(k),
                right
                    .getColumnVector(k)
                    .mapMultiply(new Complex(value.isReal() ? 1 : 2))
                    .toArray()));
      }
    }
    modes.sort(Comparator.comparingDouble(mode -> mode.value().getImaginary()));
    return List.copyOf(modes);
  }
}
