package org.saltus.numerics;

/**
 * A function on a stretch, by the sizes of the Chebyshev coefficients of the quartic through five
 * samples.
 *
 * @param mean the constant term
 * @param linear the modulus of the next
 * @param quadratic the modulus of the next
 * @param tail the sum of the moduli of the last two
 */
public record Quartic(double mean, double linear, double quadratic, double tail) {
  /** The number of samples. */
  public static final int SAMPLES = 5;

  private static final double HALF_ROOT = Math.sqrt(0.5);

  /** The Chebyshev points. They are irrational, so no period of the function hides in them. */
  private static final double[] POINTS = {0, (1 - HALF_ROOT) / 2, 0.5, (1 + HALF_ROOT) / 2, 1};

  /** How much larger than its last two coefficients the error of a fit may be. */
  private static final double CAUTION = 4;

  /** The time of a sample. */
  public static double time(int sample, double from, double to) {
    return sample == SAMPLES - 1 ? to : from + POINTS[sample] * (to - from);
  }

  /** The fit of one component of the samples. */
  public static Quartic through(double[][] samples, int k) {
    double ends = (samples[0][k] + samples[4][k]) / 2;
    double inner = samples[1][k] + samples[3][k];
    double odd = (samples[4][k] - samples[0][k]) / 4;
    double innerOdd = (samples[3][k] - samples[1][k]) * HALF_ROOT / 2;
    return new Quartic(
        (ends + inner + samples[2][k]) / 4,
        Math.abs(odd + innerOdd),
        Math.abs(ends - samples[2][k]) / 2,
        Math.abs(odd - innerOdd) + Math.abs(ends - inner + samples[2][k]) / 4);
  }

  /** The furthest that the fit can be from its mean. */
  public double spread() {
    return linear + quadratic + tail;
  }

  /** Whether the function only rises, or only falls. */
  public boolean isMonotone() {
    return linear > 4 * quadratic + 16 * 2 * tail;
  }

  /** Whether the function is clear above a level throughout. */
  public boolean staysAbove(double level) {
    double room = mean - level;
    boolean fitted = tail <= spread() / CAUTION || room > CAUTION * CAUTION * spread();
    return fitted && room > spread() + CAUTION * tail;
  }

  /** The fit of minus the function. */
  public Quartic negated() {
    return new Quartic(-mean, linear, quadratic, tail);
  }
}
