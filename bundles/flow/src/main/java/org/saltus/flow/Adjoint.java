package org.saltus.flow;

import static org.saltus.flow.FlowThresholds.ForAdjoint.FLOOR;
import static org.saltus.flow.FlowThresholds.ForAdjoint.MOST_STEPS_PER_STEP;
import static org.saltus.flow.FlowThresholds.ForAdjoint.OVERFLOW;
import static org.saltus.flow.FlowThresholds.ForAdjoint.SINGULAR_TOLERANCE;
import static org.saltus.flow.FlowThresholds.ForAdjoint.SLOWEST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.saltus.Progress;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.integration.Curve;
import org.saltus.integration.SmoothSystem;
import org.saltus.integration.Step;
import org.saltus.support.Interruption;
import org.saltus.support.Numbers;
import org.saltus.support.numeric.Features;
import org.saltus.support.numeric.Matrices;
import org.saltus.support.numeric.Vectors;

/**
 * The adjoint equation z' = -Aᵀz along one piece, solved by the integrator that computed the piece.
 */
public final class Adjoint {

  private final SolvedPiece piece;
  private final double[] scale;
  private final double tolerance;
  private final Progress progress;
  private final int n;

  /** The adjoint along this piece, for variables of this scale. */
  public Adjoint(SolvedPiece piece, double[] scale, double tolerance, Progress progress) {
    this.progress = progress;
    this.piece = piece;
    this.scale = scale;
    this.tolerance = tolerance;
    n = scale.length;
  }

  /**
   * The solution that ends at this value, on the piece's clock. Backwards is the stable direction.
   */
  public Curve endingAt(double[] end) {
    List<Step> steps = new ArrayList<>();
    double[] last = end.clone();
    backwards(new double[][] {last}, steps);
    boolean held = piece.regime().isHeld();
    double[] starts = steps.stream().mapToDouble(Step::start).toArray();
    return (time, z) -> {
      if (time >= piece.to() || steps.isEmpty()) {
        System.arraycopy(last, 0, z, 0, n);
      } else {
        steps.get(Vectors.interval(starts, -time)).at(-Math.max(time, piece.from()), z);
      }
      if (held) {
        // The side that brings the state back may change on the way, and with it z across the
        // surface.
        System.arraycopy(
            Matrices.transposeTimes(piece.regime().projection(piece.at(time)), z), 0, z, 0, n);
      }
    };
  }

  /** The derivative of the piece's end by its start: row i is the adjoint that ends on axis i. */
  public double[][] propagator() {
    return backwards(Matrices.identity(n), null);
  }

  /**
   * Where the Jacobian is infinite at an end, as a root's is, rounding allows only half the digits.
   */
  private double[][] backwards(double[][] vectors, @Nullable List<Step> steps) {
    for (double allowed : new double[] {tolerance, Math.max(tolerance, SINGULAR_TOLERANCE)}) {
      Optional<double[][]> solution = solve(vectors, -1, allowed, steps);
      if (solution.isPresent()) {
        return solution.get();
      }
      if (steps != null) {
        steps.clear();
      }
    }
    throw failure();
  }

  /** The matrix that carries the adjoint forwards, or empty if it overflows. */
  public Optional<double[][]> forwards() {
    return solve(Matrices.identity(n), 1, tolerance, null).map(Matrices::transpose);
  }

  /**
   * Carries several vectors to the other end. Backwards, the integrator's time is minus the
   * piece's.
   */
  private Optional<double[][]> solve(
      double[][] vectors, int direction, double allowed, @Nullable List<Step> steps) {
    if (piece.duration() == 0) {
      return Optional.of(vectors);
    }
    double[] speeds = speeds();
    double[] sizes = scale.clone();
    double[] from = piece.knot(direction > 0 ? 0 : piece.stepCount());
    BitSet small = piece.control().small();
    small.stream()
        .filter(i -> from[i] != 0)
        .forEach(i -> sizes[i] = Math.min(scale[i], Math.abs(from[i])));
    double[] z = new double[n * vectors.length];
    double[] floor = new double[z.length];
    for (int k = 0; k < vectors.length; k++) {
      System.arraycopy(vectors[k], 0, z, k * n, n);
      System.arraycopy(floor(vectors[k], sizes, speeds), 0, floor, k * n, n);
    }
    double end = direction > 0 ? piece.to() : -piece.from();
    Step first = piece.step(direction > 0 ? 0 : piece.stepCount() - 1);
    double[] reached = {direction > 0 ? piece.from() : -piece.to()};
    Features features = new Features();
    boolean featured =
        !piece.regime().isAffine(piece.knot(0))
            && piece.regime().features(piece.knot(0)).length > 0;
    long[] allowance = {MOST_STEPS_PER_STEP * (piece.stepCount() + 50L)};
    new Problem(
            new Equation(z.length, direction),
            reached[0],
            z.clone(),
            end,
            first.end() - first.start(),
            allowed,
            floor,
            steps != null)
        .solve(
            piece.integrator(),
            step ->
                !featured
                    || features.areResolved(
                        time -> piece.regime().features(piece.at(direction * time)),
                        step.start(),
                        step.end()),
            step -> {
              Interruption.check();
              progress.report("linearising the flow", Double.NaN);
              if (steps != null) {
                steps.add(step);
              }
              step.at(step.end(), z);
              reached[0] = step.end();
              return Vectors.largest(z) < OVERFLOW && allowance[0]-- > 0;
            });
    double[][] result = new double[vectors.length][];
    Arrays.setAll(result, k -> Arrays.copyOfRange(z, k * n, (k + 1) * n));
    return reached[0] == end && Vectors.largest(z) < OVERFLOW
        ? Optional.of(result)
        : Optional.empty();
  }

  /** The largest speed of each variable on the piece. */
  private double[] speeds() {
    double[] speeds = new double[n];
    for (int k = 0; k < piece.stepCount(); k++) {
      double span = piece.time(k + 1) - piece.time(k);
      for (int i = 0; i < n && span > 0; i++) {
        speeds[i] = Math.max(speeds[i], Math.abs(piece.knot(k + 1)[i] - piece.knot(k)[i]) / span);
      }
    }
    return speeds;
  }

  /** A component counts in z·δx against its variable's scale, and in z·F against its speed. */
  private double[] floor(double[] z, double[] sizes, double[] speeds) {
    double displacement = Vectors.absoluteDot(z, sizes);
    double rate =
        Vectors.absoluteDot(Vectors.product(z, Vectors.quotient(sizes, scale)), speeds)
            + displacement * SLOWEST * Vectors.size(speeds, scale);
    double[] floor = new double[n];
    Arrays.setAll(
        floor,
        i ->
            Math.max(
                Double.MIN_NORMAL / tolerance,
                FLOOR
                    * Math.min(
                        displacement / scale[i],
                        speeds[i] > 0 ? rate / speeds[i] : Double.POSITIVE_INFINITY)));
    return floor;
  }

  private SaltusException failure() {
    return new SaltusException(
        Reason.NOT_CONVERGED,
        "The adjoint equation could not be integrated near "
            + Numbers.brief(piece.knot(0))
            + ". The Jacobian may be infinite there, as that of a square root is at 0; otherwise"
            + " try --integrator stiff.");
  }

  private final class Equation implements SmoothSystem {
    private final int dimension;
    private final int direction;
    private final boolean affine = piece.regime().isAffine(piece.knot(0));
    private final double[] x = new double[n];
    private final double[][] a = Matrices.zeros(n, n);

    /** The equation's own matrix, ∓Aᵀ. */
    private final double[][] rates = Matrices.zeros(n, n);

    private double evaluatedAt = Double.NaN;
    private int step;

    Equation(int dimension, int direction) {
      this.dimension = dimension;
      this.direction = direction;
    }

    private void linearise(double time) {
      if (Double.isNaN(evaluatedAt) || (!affine && time != evaluatedAt)) {
        step = piece.at(direction * time, step, x);
        boolean finite = takeJacobian();
        // At an end where it is infinite, the Jacobian of the nearest point inside stands in.
        for (double share = 0x1p-50; share <= 1 && !finite; share *= 2) {
          piece.at(
              direction * time + share * ((piece.from() + piece.to()) / 2 - direction * time), x);
          finite = takeJacobian();
        }
        evaluatedAt = time;
      }
    }

    /** Linearises at x, and says whether the result is finite. */
    private boolean takeJacobian() {
      piece.regime().linearisation(x, a);
      boolean finite = true;
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          rates[j][i] = -direction * a[i][j];
          finite &= Double.isFinite(a[i][j]);
        }
      }
      return finite;
    }

    @Override
    public int dimension() {
      return dimension;
    }

    @Override
    public int blockSize() {
      return n;
    }

    @Override
    public boolean isAffine() {
      return affine;
    }

    @Override
    public void derivative(double time, double[] z, double[] out) {
      linearise(time);
      for (int j = 0; j < n; j++) {
        double[] row = rates[j];
        // Two vectors at a time, since each addition must wait for the one before it.
        for (int block = 0; block < dimension; block += 2 * n) {
          int next = Math.min(block + n, dimension - n);
          double first = 0;
          double second = 0;
          for (int i = 0; i < n; i++) {
            first += row[i] * z[block + i];
            second += row[i] * z[next + i];
          }
          out[block + j] = first;
          out[next + j] = second;
        }
      }
    }

    @Override
    public void jacobian(double time, double[] z, double[][] out) {
      linearise(time);
      for (int i = 0; i < n; i++) {
        System.arraycopy(rates[i], 0, out[i], 0, n);
      }
    }
  }
}
