package org.saltus.equilibrium;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.cycle.FamilyMember;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.simulation.FreeParameter;
import org.saltus.model.FormulaCompiler;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.orbit.family.SmallCycle;

/**
 * An equilibrium with a pair of eigenvalues on the imaginary axis. Its work is in the equilibrium's
 * sizes, and a complex vector is its real and its imaginary part.
 */
public final class HopfPoint {
  /** The step by which the Jacobian is differenced. */
  private static final double STEP = 1e-4;

  /** A Lyapunov coefficient below this share of its terms is rounding. */
  private static final double DEGENERATE = 1e-6;

  /** Inverse iteration is shifted by this share of the matrix, to keep it regular. */
  private static final double SHIFT = 1e-12;

  private static final int ITERATIONS = 3;

  /** The sizes of the first cycle that are tried, and the nodes that it is first given. */
  private static final double[] AMPLITUDES = {2e-3, 2e-4, 2e-2};

  private static final int NODES = 8;

  private final Equilibrium rest;
  private final double frequency;
  private final double[][] jacobian;
  private final double[][] right;
  private final double[][] left;

  /** The point at which an equilibrium has the eigenvalue i times this frequency. */
  public HopfPoint(Equilibrium rest, double frequency) {
    this.rest = rest;
    this.frequency = frequency;
    jacobian = jacobian(new double[rest.x.length], 0);
    right = eigenvector(jacobian, 0, frequency);
    double[][] adjoint = eigenvector(Matrices.transpose(jacobian), 0, frequency);
    left = times(product(adjoint, right).reciprocal(), adjoint);
  }

  /**
   * The eigenvector of a matrix for an eigenvalue, by inverse iteration. Its largest component is
   * 1.
   */
  static double[][] eigenvector(double[][] matrix, double re, double im) {
    double[][] vector = {
      new Random(1).doubles(matrix.length, 0.5, 1.5).toArray(), new double[matrix.length]
    };
    for (int k = 0; k < ITERATIONS; k++) {
      double[][] next = resolved(matrix, re + SHIFT * Math.hypot(re, im), im, vector);
      int largest =
          IntStream.range(0, matrix.length)
              .boxed()
              .max(Comparator.comparingDouble(i -> Math.hypot(next[0][i], next[1][i])))
              .orElseThrow();
      vector = times(new Complex(next[0][largest], next[1][largest]).reciprocal(), next);
    }
    return vector;
  }

  /** The x with (λ - A) x = b; not finite if there is none. */
  private static double[][] resolved(double[][] matrix, double re, double im, double[][] b) {
    int n = matrix.length;
    double[][] shifted = Matrices.subtractedFrom(re, matrix);
    double[][] real = new double[2 * n][];
    Arrays.setAll(
        real,
        i ->
            i < n
                ? Vectors.joined(shifted[i], Vectors.times(-im, Vectors.axis(n, i)))
                : Vectors.joined(Vectors.times(im, Vectors.axis(n, i - n)), shifted[i - n]));
    double[] x =
        Matrices.solve(real, Vectors.joined(b[0], b[1]), 0)
            .orElse(Vectors.times(Double.NaN, new double[2 * n]));
    return new double[][] {Arrays.copyOf(x, n), Arrays.copyOfRange(x, n, 2 * n)};
  }

  private static double[][] times(Complex factor, double[][] v) {
    return new double[][] {
      Vectors.plus(Vectors.times(factor.getReal(), v[0]), -factor.getImaginary(), v[1]),
      Vectors.plus(Vectors.times(factor.getReal(), v[1]), factor.getImaginary(), v[0])
    };
  }

  private static Complex product(double[][] u, double[][] v) {
    return new Complex(
        Vectors.dot(u[0], v[0]) - Vectors.dot(u[1], v[1]),
        Vectors.dot(u[0], v[1]) + Vectors.dot(u[1], v[0]));
  }

  private double[][] jacobian(double[] direction, double length) {
    return Matrices.scaled(
        rest.equations
            .regime()
            .restoring(Vectors.plus(rest.x, length, Vectors.product(direction, rest.size))),
        rest.size);
  }

  /** The first or second derivative of the Jacobian in a direction, times a complex vector. */
  private double[][] derivative(int order, double[] direction, double[][] v) {
    double[][] above = jacobian(direction, STEP);
    double[][] below = jacobian(direction, -STEP);
    double[][] change = new double[above.length][];
    Arrays.setAll(
        change,
        i ->
            order == 1
                ? Vectors.times(0.5 / STEP, Vectors.minus(above[i], below[i]))
                : Vectors.times(
                    1 / (STEP * STEP),
                    Vectors.plus(
                        Vectors.minus(above[i], jacobian[i]),
                        1,
                        Vectors.minus(below[i], jacobian[i]))));
    return new double[][] {Matrices.times(change, v[0]), Matrices.times(change, v[1])};
  }

  /** The field's second derivative B(q, v) or, with the sign -1, B(q̄, v). */
  private double[][] bilinear(int sign, double[][] v) {
    double[][] real = derivative(1, right[0], v);
    double[][] imaginary = derivative(1, right[1], v);
    return new double[][] {
      Vectors.plus(real[0], -sign, imaginary[1]), Vectors.plus(real[1], sign, imaginary[0])
    };
  }

  /**
   * The three terms of the first Lyapunov coefficient (Kuznetsov, Elements of Applied Bifurcation
   * Theory, chapter 5).
   */
  private Complex[] terms() {
    return new Complex[] {
      product(left, derivative(2, right[0], right))
          .add(product(left, derivative(2, right[1], right))),
      product(left, bilinear(1, resolved(jacobian, 0, 0, bilinear(-1, right)))).multiply(2),
      product(left, bilinear(-1, resolved(jacobian, 0, 2 * frequency, bilinear(1, right))))
    };
  }

  /**
   * A positive multiple of the first Lyapunov coefficient, at most 1 in size. It is NaN on a
   * surface, where a term such as y|y| outweighs it, and on a curved slide, whose Jacobian lacks a
   * term.
   */
  public double lyapunov() {
    Regime regime = rest.equations.regime();
    boolean onSurface =
        rest.margins().entrySet().stream()
            .anyMatch(
                margin ->
                    !margin.getKey().isLiftOff() && margin.getValue() < RestEquations.CONVERGED);
    if (onSurface || (regime.isSliding() && !regime.model().switching(regime.mode()).isAffine())) {
      return Double.NaN;
    }
    Complex[] terms = terms();
    // Differences leave noise in proportion to the linear part, even where every term vanishes.
    double size = Arrays.stream(terms).mapToDouble(Complex::norm).sum() + frequency;
    return Arrays.stream(terms).mapToDouble(Complex::getReal).sum() / size;
  }

  /**
   * Whether the cycles that begin here attract along the pair's plane; empty if the point is
   * degenerate.
   */
  public Optional<Boolean> isSupercritical() {
    return Optional.of(lyapunov())
        .filter(value -> Math.abs(value) > DEGENERATE)
        .map(value -> value < 0);
  }

  /** A small cycle of the family that begins here, facing away. */
  public Optional<FamilyMember> cycle(String parameter, double span, FormulaCompiler compiler) {
    for (double amplitude : AMPLITUDES) {
      List<double[]> offsets =
          IntStream.range(0, NODES)
              .mapToObj(
                  k ->
                      Vectors.product(
                          times(
                              new Complex(0, 2 * Math.PI * k / NODES).exp().multiply(amplitude),
                              right)[0],
                          rest.size))
              .toList();
      SmallCycle guess =
          new SmallCycle(
              rest.equations.oscillator(),
              rest.equations.history(),
              new Position(rest.x, rest.equations.regime()),
              offsets,
              2 * Math.PI / frequency);
      Optional<FamilyMember> member =
          guess.solved(
              new FreeParameter(parameter, span),
              rest.size,
              Vectors.quotient(left[1], rest.size),
              compiler);
      if (member.isPresent()) {
        return member;
      }
    }
    return Optional.empty();
  }
}
