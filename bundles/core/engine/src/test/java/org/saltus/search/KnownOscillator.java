package org.saltus.search;

import java.math.BigDecimal;
import java.util.function.DoubleFunction;

/**
 * A planar oscillator in x and y whose period and iPRC are known in closed form, at some distance
 * from a bifurcation. Its parameter m is a decimal, so that its rounding counts too.
 *
 * @param name the family
 * @param m the parameter
 * @param dx the derivative of x
 * @param dy that of y
 * @param fires whether x is reset from 1 to 0; otherwise phase zero is where y rises through 0
 * @param size the size of the cycle
 * @param period the period
 * @param at x, y and the two components of z, at a time since phase zero
 */
record KnownOscillator(
    String name,
    BigDecimal m,
    String dx,
    String dy,
    boolean fires,
    double size,
    double period,
    DoubleFunction<double[]> at) {
  static final int FAMILIES = 5;

  static KnownOscillator of(int family, BigDecimal distance) {
    double d = distance.doubleValue();
    return switch (family) {
      case 0 -> ring("Hopf", distance, "m-q", d, -2 * d);
      case 1 ->
          ring(
              "fold",
              distance.subtract(BigDecimal.ONE),
              "m+2*q-q^2",
              1 + Math.sqrt(d),
              -4 * Math.sqrt(d) * (1 + Math.sqrt(d)));
      case 2 -> bottleneck(distance);
      case 3 -> neuron(distance);
      default -> twoSpeeds(distance);
    };
  }

  private static double[] polar(double radius, double angle, double radial, double tangential) {
    double c = Math.cos(angle);
    double s = Math.sin(angle);
    return new double[] {
      radius * c, radius * s, radial * c - tangential * s, radial * s + tangential * c
    };
  }

  /**
   * r' = r g(q) and θ' = 1 + q / 4, with q = r². The cycle is at this q, and attracts at this rate.
   */
  private static KnownOscillator ring(
      String name, BigDecimal m, String growth, double q, double rate) {
    double r = Math.sqrt(q);
    double speed = 1 + q / 4;
    return new KnownOscillator(
        name,
        m,
        "(" + growth + ")*x-(1+q/4)*y",
        "(" + growth + ")*y+(1+q/4)*x",
        false,
        r,
        2 * Math.PI / speed,
        time -> polar(r, speed * time, -r / 2 / rate / (2 * Math.PI), 1 / (2 * Math.PI * r)));
  }

  /** θ' = m - cos θ on the unit circle, just past a saddle-node on it. */
  private static KnownOscillator bottleneck(BigDecimal distance) {
    double d = distance.doubleValue();
    double period = 2 * Math.PI / Math.sqrt(d * (2 + d));
    return new KnownOscillator(
        "saddle-node",
        distance.add(BigDecimal.ONE),
        "(1-q)*x-(m-x/sqrt(q))*y",
        "(1-q)*y+(m-x/sqrt(q))*x",
        false,
        1,
        period,
        time -> {
          double half = Math.atan(Math.sqrt(d / (2 + d)) * Math.tan(Math.PI * time / period));
          return polar(1, 2 * half, 0, 1 / (period * (d + 2 * Math.pow(Math.sin(half), 2))));
        });
  }

  /** An integrate-and-fire neuron just above its threshold, with a synapse y that has died away. */
  private static KnownOscillator neuron(BigDecimal distance) {
    double d = distance.doubleValue();
    double period = Math.log1p(1 / d);
    double first = 1 / (period * (1 + d));
    return new KnownOscillator(
        "threshold",
        distance.add(BigDecimal.ONE),
        "m-x+y",
        "-2*y",
        true,
        1,
        period,
        time ->
            new double[] {
              -(1 + d) * Math.expm1(-time),
              0,
              first * Math.exp(time),
              first * (Math.exp(time) - Math.exp(2 * time) / (2 + 1 / d))
            });
  }

  /** θ' is 1 above the axis and 2 below it, and the circle attracts at the rate 2m. */
  private static KnownOscillator twoSpeeds(BigDecimal distance) {
    double period = 1.5 * Math.PI;
    return new KnownOscillator(
        "switch",
        distance,
        "m*(1-q)*x-(2-heav(y))*y",
        "m*(1-q)*y+(2-heav(y))*x",
        false,
        1,
        period,
        time ->
            time < Math.PI
                ? polar(1, time, 0, 1 / period)
                : polar(1, 2 * time - Math.PI, 0, 0.5 / period));
  }
}
