package org.saltus.numerics;

/** Arithmetic on the circle of phases, in cycles. */
public final class Phases {
  /** A phase this near to a crossing counts as at it. */
  public static final double AT_CROSSING = 1e-9;

  private Phases() {}

  /** The same phase in [0, 1). */
  public static double wrapped(double phase) {
    double wrapped = phase - Math.floor(phase);
    return wrapped < 1 ? wrapped : 0;
  }

  /** The same difference of phases in [-1/2, 1/2). */
  public static double centred(double difference) {
    return difference - Math.floor(difference + 0.5);
  }

  /** The distance between two phases. */
  public static double apart(double a, double b) {
    return Math.abs(centred(a - b));
  }
}
