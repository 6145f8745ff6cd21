package org.saltus.integrator.stiff;

import java.util.Arrays;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.integration.InitialValueProblem;
import org.saltus.integration.SmoothSystem;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Interruption;

/** Solves the collocation equations of one step by simplified Newton, and judges the result. */
final class StageSolver {
  private static final int MOST_ITERATIONS = 12;

  /** After more iterations than this, the Jacobian is stale. */
  private static final int FEW_ITERATIONS = 3;

  /** Newton's error, as a share of the tolerance. */
  private static final double CONVERGED = 0.01;

  /** Shares of the step, between nodes, at which the defect is near its largest. */
  private static final double[] PROBES = {0.08, 0.45, 0.85};

  private static final double[][] PROBE_VALUES =
      Arrays.stream(PROBES).mapToObj(Collocation::valueWeights).toArray(double[][]::new);
  private static final double[][] PROBE_SLOPES =
      Arrays.stream(PROBES).mapToObj(Collocation::slopeWeights).toArray(double[][]::new);

  /**
   * A matrix this small, or with this share of its entries, gains nothing by being treated as
   * sparse.
   */
  private static final int FEW_VARIABLES = 10;

  private static final double FULL = 0.5;

  private final SmoothSystem system;
  private final double tolerance;
  private final double[] floor;
  private SparseMatrix jacobian = SparseMatrix.identity(0);
  private @Nullable Elimination elimination;
  private final ShiftedLu[] factors = new ShiftedLu[Collocation.MODES.size()];
  private double factoredSize = Double.NaN;
  private boolean stale = true;

  StageSolver(InitialValueProblem problem) {
    system = problem.system();
    tolerance = problem.tolerance();
    floor = problem.floor();
  }

  /** The step, or null if Newton's method does not converge. */
  @Nullable CollocationStep solve(
      double start, double end, double[] x, @Nullable CollocationStep previous) {
    double size = end - start;
    factor(start, x, size);
    double[][] increments = new double[Collocation.STAGES][x.length];
    // The last polynomial is a good guess only a little way beyond its own step.
    for (int i = 0;
        previous != null && size < 2 * (start - previous.start()) && i < increments.length;
        i++) {
      previous.at(start + Collocation.NODES[i] * size, increments[i]);
      Vectors.add(increments[i], -1, x);
    }
    double last = Double.POSITIVE_INFINITY;
    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
      double change = improve(start, size, x, increments);
      double rate = change / last;
      boolean stuck = !(rate < 0.9);
      if (change < CONVERGED
          || (iteration > 1 && (stuck ? change < 1 : change * rate / (1 - rate) < CONVERGED))) {
        stale = iteration > FEW_ITERATIONS;
        return new CollocationStep(start, end, x, increments);
      }
      if (stuck) {
        break;
      }
      last = change;
    }
    stale = true;
    return null;
  }

  /** The error of the dense output, as a share of the tolerance: its defect through (γ/h - J)⁻¹. */
  double error(CollocationStep step) {
    double size = step.end() - step.start();
    double[] allowed = allowed(step.state(), step.increments());
    double error = 0;
    for (int probe = 0; probe < PROBES.length; probe++) {
      double[] x =
          Vectors.plus(
              step.state(), 1, Matrices.transposeTimes(step.increments(), PROBE_VALUES[probe]));
      double[] defect =
          defect(
              step.start() + PROBES[probe] * size, x, size, step.increments(), PROBE_SLOPES[probe]);
      factors[0].solve(defect, new double[defect.length]);
      error = Math.max(error, Vectors.size(defect, allowed));
    }
    return error;
  }

  private void factor(double time, double[] x, double size) {
    if (stale) {
      jacobian = system.sparseJacobian(time, x);
      if (isSparse() && (elimination == null || !elimination.holds(jacobian))) {
        elimination = new Elimination(jacobian, elimination);
      }
    }
    if (stale || !(Math.abs(size / factoredSize - 1) < 0.01)) {
      Arrays.setAll(factors, k -> factors(Collocation.MODES.get(k).value().divide(size)));
      factoredSize = size;
    }
  }

  private ShiftedLu factors(Complex shift) {
    Interruption.check();
    return isSparse() && elimination != null
        ? new SparseLu(shift, jacobian, elimination)
        : new DenseLu(shift, jacobian);
  }

  private boolean isSparse() {
    int n = jacobian.rows();
    return n > FEW_VARIABLES && jacobian.entries() <= FULL * n * n;
  }

  /** One Newton iteration, in the eigenbasis of the method; returns the size of the correction. */
  private double improve(double start, double size, double[] x, double[][] increments) {
    double[][] defects = new double[Collocation.STAGES][];
    Arrays.setAll(
        defects,
        i ->
            defect(
                start + Collocation.NODES[i] * size,
                Vectors.plus(x, 1, increments[i]),
                size,
                increments,
                Collocation.SLOPES[i]));
    double[][] corrections = new double[Collocation.STAGES][x.length];
    for (int k = 0; k < factors.length; k++) {
      Collocation.Eigenmode mode = Collocation.MODES.get(k);
      double[] re = new double[x.length];
      double[] im = new double[x.length];
      for (int i = 0; i < defects.length; i++) {
        Vectors.add(re, mode.left()[i].getReal(), defects[i]);
        Vectors.add(im, mode.left()[i].getImaginary(), defects[i]);
      }
      factors[k].solve(re, im);
      for (int i = 0; i < defects.length; i++) {
        Vectors.add(corrections[i], mode.right()[i].getReal(), re);
        Vectors.add(corrections[i], -mode.right()[i].getImaginary(), im);
      }
    }
    for (int i = 0; i < corrections.length; i++) {
      Vectors.add(increments[i], 1, corrections[i]);
    }
    double[] allowed = allowed(x, increments);
    double change = 0;
    for (double[] correction : corrections) {
      change = Math.max(change, Vectors.size(correction, allowed));
    }
    return change;
  }

  private double[] defect(
      double time, double[] x, double size, double[][] increments, double[] slopeWeights) {
    double[] defect = new double[x.length];
    system.derivative(time, x, defect);
    Vectors.add(defect, -1 / size, Matrices.transposeTimes(increments, slopeWeights));
    return defect;
  }

  private double[] allowed(double[] x, double[][] increments) {
    double[] allowed = new double[x.length];
    Arrays.setAll(
        allowed,
        i ->
            tolerance
                * (floor[i]
                    + Math.max(
                        Math.abs(x[i]), Math.abs(x[i] + increments[Collocation.STAGES - 1][i]))));
    return allowed;
  }
}
