package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.saltus.numerics.Features;

/** Gauss-Legendre quadrature, exact for the product of two panels. */
final class Quadrature {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(13);
  private static final int DEEPEST = 30;
  private static final int MOST_PARTS = 10_000;

  /** Halving goes on at a singularity, but not everywhere, as it would on noise. */
  private static final int MOST_HALVINGS = 400;

  /**
   * An error below this share that halving does not cut by this factor is the integrand's rounding.
   */
  private static final double NOISE = 1e-11;

  private static final double LEAST_GAIN = 100;

  private final DoubleUnaryOperator integrand;
  private double magnitude;
  private int halvings;

  /** Integrates this function. For one thread. */
  Quadrature(DoubleUnaryOperator integrand) {
    this.integrand = integrand;
  }

  /** The largest integral of the modulus over an interval so far: the size that errors go by. */
  double magnitude() {
    return magnitude;
  }

  double once(double from, double to) {
    double half = (to - from) / 2;
    double sum = 0;
    double absolute = 0;
    for (int k = 0; k < RULE.getNumberOfPoints(); k++) {
      double term =
          RULE.getWeight(k) * integrand.applyAsDouble(from + half * (1 + RULE.getPoint(k)));
      sum += term;
      absolute += Math.abs(term);
    }
    magnitude = Math.max(magnitude, absolute * half);
    return sum * half;
  }

  /** Halves the interval until the halves agree with the whole, relative to the magnitude. */
  double adaptive(double from, double to, double tolerance) {
    return refined(from, to, once(from, to), tolerance, 0, Double.POSITIVE_INFINITY);
  }

  /** The same, having first halved until no feature of the integrand can fall between the nodes. */
  double adaptive(
      double from,
      double to,
      DoubleFunction<double[]> features,
      double tolerance,
      double leastMagnitude) {
    List<double[]> parts = new ArrayList<>();
    resolve(from, to, features, 0, parts);
    double allowed =
        magnitude > 0 ? tolerance * Math.max(1, leastMagnitude / magnitude) : tolerance;
    double sum = 0;
    for (double[] part : parts) {
      sum += refined(part[0], part[1], part[2], allowed, 0, Double.POSITIVE_INFINITY);
    }
    return sum;
  }

  /**
   * Adds the ends of each part and its first integral, so that the magnitude is known before any is
   * refined.
   */
  private void resolve(
      double from, double to, DoubleFunction<double[]> features, int depth, List<double[]> parts) {
    if (depth == DEEPEST
        || parts.size() > MOST_PARTS
        || new Features().areResolved(features, from, to)) {
      parts.add(new double[] {from, to, once(from, to)});
    } else {
      resolve(from, (from + to) / 2, features, depth + 1, parts);
      resolve((from + to) / 2, to, features, depth + 1, parts);
    }
  }

  private double refined(
      double from, double to, double whole, double tolerance, int depth, double lastError) {
    double middle = (from + to) / 2;
    double left = once(from, middle);
    double right = once(middle, to);
    double error = Math.abs(left + right - whole);
    boolean noise = error < NOISE * magnitude && error > lastError / LEAST_GAIN;
    if (noise
        || !(error > tolerance * magnitude)
        || depth == DEEPEST
        || halvings++ > MOST_HALVINGS) {
      return left + right;
    }
    return refined(from, middle, left, tolerance, depth + 1, error)
        + refined(middle, to, right, tolerance, depth + 1, error);
  }
}
