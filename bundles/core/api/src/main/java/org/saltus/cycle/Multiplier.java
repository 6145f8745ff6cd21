package org.saltus.cycle;

/**
 * A Floquet multiplier.
 *
 * @param re its real part; 0 if it is lost in rounding
 * @param im its imaginary part; 0 if it is lost in rounding
 * @param resolution a bound on its error; a smaller modulus is lost in that
 */
public record Multiplier(double re, double im, double resolution) {
  /** The modulus. */
  public double modulus() {
    return Math.hypot(re, im);
  }

  /** Whether all that is known is that the modulus is below the resolution. */
  public boolean isLost() {
    return modulus() < resolution;
  }
}
