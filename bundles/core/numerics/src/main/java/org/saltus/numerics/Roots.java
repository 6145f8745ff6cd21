package org.saltus.numerics;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;

/** Roots of scalar functions, to rounding. */
public final class Roots {
  /** Enough for bisection alone to reach neighbouring doubles. */
  private static final int MOST_EVALUATIONS = 4000;

  /**
   * So many golden sections leave 1e-8 of a bracket, beyond which a minimum is flat to rounding.
   */
  private static final int GOLDEN_SECTIONS = 38;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private static final double HALF_ULP = 0x1p-53;

  /** A root this near to 0, as a share of the bracket, needs no more digits. */
  private static final double FINEST_SHARE = 1e-18;

  /** The solver tells signs by products of two scaled values, which must not underflow. */
  private static final double LEAST_VALUE = 1e-150;

  private Roots() {}

  /** A root between two points at which f has these values, of opposite signs. */
  public static double between(DoubleUnaryOperator f, double a, double atA, double b, double atB) {
    return within(FINEST_SHARE * (b - a), f, a, atA, b, atB);
  }

  /**
   * The same to within a distance, for a function that is dear. It gives an end, or a point that it
   * has tried.
   */
  public static double within(
      double distance, DoubleUnaryOperator f, double a, double atA, double b, double atB) {
    if (atA == 0 || atB == 0 || !(a < b)) {
      return atA == 0 ? a : b;
    }
    double size = Math.max(Math.abs(atA), Math.abs(atB));
    double unit = Double.isFinite(size) ? size : 1;
    // The solver starts from the secant's root, and is told the ends, which are known already.
    double secant = a + (b - a) * (atA / (atA - atB));
    double first = secant > a && secant < b ? secant : a + (b - a) / 2;
    if (!(first > a && first < b)) {
      return b;
    }
    return new BrentSolver(HALF_ULP, Math.max(distance, Double.MIN_NORMAL), 0)
        .solve(
            MOST_EVALUATIONS,
            t -> {
              double value = t == a ? atA : t == b ? atB : f.applyAsDouble(t);
              double known = Double.isNaN(value) ? atB : value;
              return Math.signum(known) * Math.max(Math.abs(known) / unit, LEAST_VALUE);
            },
            a,
            b,
            first);
  }

  /** A root between two points at which f has opposite signs. */
  public static double between(DoubleUnaryOperator f, double a, double b) {
    return between(f, a, f.applyAsDouble(a), b, f.applyAsDouble(b));
  }

  /** Where a function that falls and then rises between two points is least, to half the digits. */
  public static double least(DoubleUnaryOperator f, double a, double b) {
    double low = a;
    double high = b;
    double best = a + GOLDEN * (b - a);
    double atBest = f.applyAsDouble(best);
    for (int k = 0; k < GOLDEN_SECTIONS; k++) {
      double other =
          best < (low + high) / 2 ? low + GOLDEN * (high - low) : high - GOLDEN * (high - low);
      double atOther = f.applyAsDouble(other);
      double worse = atOther < atBest ? best : other;
      best = atOther < atBest ? other : best;
      atBest = Math.min(atBest, atOther);
      low = worse < best ? worse : low;
      high = worse < best ? high : worse;
    }
    return best;
  }
}
