package org.saltus.flow;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.saltus.integration.Curve;
import org.saltus.integration.Step;
import org.saltus.numerics.Vectors;

/**
 * The derivative of a piece's end by its start: row i is the adjoint that ends on axis i. Any other
 * adjoint is a sum of those, so the steps that found them give it without a second pass. Safe to
 * use from several threads.
 */
public final class Propagator {
  /**
   * A sum that is this many times smaller than its terms was not what the steps were chosen for.
   */
  private static final double MOST_CANCELLING = 100;

  private final Adjoint equation;
  private final SolvedPiece piece;
  private final double[] scale;
  private final double[][] matrix;
  private final List<Step> steps;

  /**
   * An adjoint on the piece's clock.
   *
   * @param curve its values
   * @param nextKnown for a time, the first from then on at which it costs no solving
   */
  public record Solution(Curve curve, DoubleUnaryOperator nextKnown) {}

  Propagator(
      Adjoint equation, SolvedPiece piece, double[] scale, double[][] matrix, List<Step> steps) {
    this.equation = equation;
    this.piece = piece;
    this.scale = scale;
    this.matrix = matrix;
    this.steps = steps;
  }

  /** The matrix. Not to be changed. */
  public double[][] matrix() {
    return matrix;
  }

  /** Whether a piece is this one's, or a part of it that ends where it does. */
  public boolean endsWith(SolvedPiece part) {
    return part.sharesRunWith(piece) && part.to() == piece.to();
  }

  /**
   * The adjoint that ends at this value, on the piece's clock; empty if the steps cannot give it.
   * Between their ends it is solved for only when it is asked for.
   */
  public Optional<Solution> adjoint(double[] end) {
    if (steps.isEmpty()) {
      return Optional.empty();
    }
    int n = end.length;
    double[] starts = new double[steps.size()];
    double[][] values = new double[starts.length + 1][n];
    values[0] = end.clone();
    double[] rows = new double[n * n];
    for (int k = 0; k < starts.length; k++) {
      Step step = steps.get(k);
      starts[k] = step.start();
      step.at(step.end(), rows);
      double[] z = values[k + 1];
      double terms = 0;
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          double term = end[i] * rows[i * n + j];
          z[j] += term;
          terms += Math.abs(term) * scale[j];
        }
      }
      if (terms > MOST_CANCELLING * Vectors.absoluteDot(z, scale)) {
        return Optional.empty();
      }
    }
    return Optional.of(
        new Solution(
            equation.backwards(values[0], through(starts, values)),
            time -> -starts[Vectors.interval(starts, -time)]));
  }

  private Curve through(double[] starts, double[][] values) {
    double[] floor = equation.floors(new double[][] {values[0]}, LinearEquation.Way.ADJOINT);
    AtomicReferenceArray<@Nullable Curve> within = new AtomicReferenceArray<>(starts.length);
    return (time, z) -> {
      int k = Vectors.interval(starts, time);
      double to = k + 1 < starts.length ? starts[k + 1] : -piece.from();
      if (time >= to || time == starts[k]) {
        System.arraycopy(values[time >= to ? k + 1 : k], 0, z, 0, z.length);
        return;
      }
      Curve curve = within.get(k);
      if (curve == null) {
        curve = equation.over(starts[k], to, values[k], floor);
        within.set(k, curve);
      }
      curve.at(time, z);
    };
  }
}
