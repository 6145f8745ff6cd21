package org.saltus.cycle;

/**
 * A Floquet exponent: the logarithm of a multiplier, over the period.
 *
 * @param re its real part; minus infinity if a reset or a slide makes the multiplier exactly 0
 * @param im its imaginary part, above -π/T and at most π/T
 * @param error an estimate of its error
 */
public record Exponent(double re, double im, double error) {}
