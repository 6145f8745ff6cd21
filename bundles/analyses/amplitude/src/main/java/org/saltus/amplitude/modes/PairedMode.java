package org.saltus.amplitude.modes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.amplitude.FloquetMode;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.numerics.Vectors;
import org.saltus.support.Numbers;

/**
 * A direction and a response that were found apart, each in its stable direction, and then scaled.
 */
final class PairedMode implements FloquetMode {
  private static final int PROBES = 64;

  /** Of components that are the largest but for this share, the first is made positive. */
  private static final double TIE = 1e-8;

  private static final double LARGEST_RESIDUAL = 1e-4;

  private final LimitCycle cycle;
  private final Exponent exponent;
  private final ModeCurve right;
  private final ModeCurve left;
  private final Complex rightSize;
  private final Complex leftSize;
  private final double residual;

  PairedMode(LimitCycle cycle, Exponent exponent, ModeCurve right, ModeCurve left) {
    this.cycle = cycle;
    this.exponent = exponent;
    this.right = right;
    this.left = left;
    LimitCycle.Place zero = cycle.locate(0);
    Complex rough = right.size(zero.piece(), zero.time());
    double[] g = right.at(zero.piece(), zero.time(), rough);
    List<Complex> components =
        IntStream.range(0, g.length / 2).mapToObj(i -> ComplexVectors.component(g, i)).toList();
    double most = components.stream().mapToDouble(Complex::norm).max().orElseThrow();
    Complex largest =
        components.stream()
            .filter(each -> each.norm() >= (1 - TIE) * most)
            .findFirst()
            .orElseThrow();
    rightSize =
        rough.add(new Complex(Math.log(Vectors.dot(g, Vectors.unit(g))), largest.getArgument()));
    Complex other = left.size(zero.piece(), zero.time());
    leftSize =
        other.add(
            ComplexVectors.dot(
                    left.at(zero.piece(), zero.time(), other), direction(zero.piece(), zero.time()))
                .log());
    residual =
        IntStream.range(0, PROBES)
            .mapToObj(k -> cycle.locate((k + 0.382) / PROBES))
            .mapToDouble(this::violation)
            .max()
            .orElseThrow();
    if (!(residual < LARGEST_RESIDUAL)) {
      String mode = "The mode with the exponent " + Numbers.brief(exponent.re());
      if (Double.isFinite(residual)) {
        throw new SaltusException(
            Reason.NOT_CONVERGED,
            mode
                + " could not be kept apart from the others. Try a smaller --tolerance, or fewer"
                + " --modes.");
      }
      throw new SaltusException(
          Reason.NOT_CONVERGED,
          mode
              + " decays so unevenly that its response passes 1e308 round the cycle. 'cycle' gives"
              + " its exponent.");
    }
  }

  private double violation(LimitCycle.Place place) {
    return ComplexVectors.dot(
            response(place.piece(), place.time()), direction(place.piece(), place.time()))
        .subtract(1)
        .norm();
  }

  @Override
  public LimitCycle cycle() {
    return cycle;
  }

  @Override
  public Exponent exponent() {
    return exponent;
  }

  @Override
  public double[] direction(int piece, double time) {
    return real(right.at(piece, time, rightSize));
  }

  @Override
  public double[] response(int piece, double time) {
    return real(left.at(piece, time, leftSize));
  }

  /** A real mode's imaginary parts are only the rounding of sin π. */
  private double[] real(double[] vector) {
    Arrays.fill(vector, exponent.im() == 0 ? vector.length / 2 : vector.length, vector.length, 0);
    return vector;
  }

  @Override
  public double residual() {
    return residual;
  }
}
