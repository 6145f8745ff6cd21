package org.saltus.amplitude.modes;

import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/** Complex vectors, each held as its real parts and then its imaginary parts. */
final class ComplexVectors {
  private ComplexVectors() {}

  static Complex component(double[] vector, int i) {
    return new Complex(vector[i], vector[vector.length / 2 + i]);
  }

  static double[] times(Complex factor, double[] vector) {
    int n = vector.length / 2;
    double[] product = new double[2 * n];
    for (int i = 0; i < n; i++) {
      product[i] = factor.getReal() * vector[i] - factor.getImaginary() * vector[n + i];
      product[n + i] = factor.getReal() * vector[n + i] + factor.getImaginary() * vector[i];
    }
    return product;
  }

  /** The sum of the products, with no conjugate. */
  static Complex dot(double[] a, double[] b) {
    return IntStream.range(0, a.length / 2)
        .mapToObj(i -> component(a, i).multiply(component(b, i)))
        .reduce(Complex.ZERO, Complex::add);
  }

  /** The distance between two logarithms, whose imaginary parts are angles. */
  static double apart(Complex a, Complex b) {
    return Math.hypot(
        a.getReal() - b.getReal(),
        Math.IEEEremainder(a.getImaginary() - b.getImaginary(), 2 * Math.PI));
  }
}
