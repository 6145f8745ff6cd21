package org.saltus.equations.graph;

import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** The operations of an expression graph. */
public enum Op {
  CONSTANT(0),
  VARIABLE(0),
  PARAMETER(0),
  /** Something that Saltus cannot evaluate, such as explicit time. It counts as 0. */
  OPAQUE(0),
  /** The side of a switching function. It is given from outside, not computed from its operand. */
  SIDE(0),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  POWER(2),
  ATAN2(2),
  /** A product that is 0 whenever its first factor is, even if the second is infinite. */
  SCALE(2),
  /**
   * The first operand, which is what others leave of a total, the second; but 0 where only rounding
   * makes it negative.
   */
  REMAINDER(2),
  /** The second operand if the first is not 0, else the third. */
  SELECT(3),
  NEGATE(1),
  NOT_NEGATIVE(1),
  POSITIVE(1),
  ZERO(1),
  SIGNUM(1),
  FLOOR(1),
  SIN(1),
  COS(1),
  TAN(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  SINH(1),
  COSH(1),
  TANH(1),
  EXP(1),
  EXPM1(1),
  LOG(1),
  LOG1P(1),
  LOG10(1),
  ASINH(1),
  SQRT(1),
  ERF(1),
  ERFC(1),
  LGAMMA(1),
  FACTORIAL(1),
  DIGAMMA(1),
  /** u / (exp(u) - 1), which is smooth through 0. */
  BERNOULLI(1),
  /** The derivative of BERNOULLI, from the operand and the value. */
  BERNOULLI_SLOPE(2),
  /** The logistic function 1 / (1 + exp(-u)), whose derivative must not overflow. */
  LOGISTIC(1),
  /** Its derivative, from the same two. It keeps its digits where the function is all but 1. */
  LOGISTIC_SLOPE(2);

  /** Below this the series for the slope is exact to rounding, and above it the formula is. */
  private static final double SERIES_REACH = 0.1;

  /** Within this, 1 less the logistic function keeps thirteen digits. */
  private static final double UNSATURATED = 7;

  /** Whole powers up to this are products, which lose under three bits. */
  private static final int HIGHEST_PRODUCT = 8;

  /** Beyond this, exp(u) - 1 loses less than two bits. */
  private static final double NO_CANCELLING = 0.5;

  /** The errors of a total's other members add up to less than this share of it. */
  private static final double ROUNDED_TOTAL = 1e-9;

  private final int arity;

  Op(int arity) {
    this.arity = arity;
  }

  /** The number of operands. */
  public int arity() {
    return arity;
  }

  /** About how many additions it is worth. */
  int cost() {
    return switch (this) {
      case CONSTANT, VARIABLE, PARAMETER, OPAQUE, SIDE -> 0;
      case ADD,
          SUBTRACT,
          MULTIPLY,
          SCALE,
          REMAINDER,
          SELECT,
          NEGATE,
          NOT_NEGATIVE,
          POSITIVE,
          ZERO,
          SIGNUM,
          FLOOR ->
          1;
      case DIVIDE, SQRT -> 4;
      case ERF, ERFC, LGAMMA, FACTORIAL, DIGAMMA -> 300;
      default -> 30;
    };
  }

  /** Whether the value is 0 or 1. */
  boolean isIndicator() {
    return this == NOT_NEGATIVE || this == POSITIVE || this == ZERO;
  }

  double apply(double a, double b, double c) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> power(a, b);
      case ATAN2 -> Math.atan2(a, b);
      case SCALE -> scale(a, b);
      case REMAINDER -> remainder(a, b);
      case SELECT -> select(a, b, c);
      case NEGATE -> -a;
      case NOT_NEGATIVE -> notNegative(a);
      case POSITIVE -> positive(a);
      case ZERO -> zero(a);
      case SIGNUM -> Math.signum(a);
      case FLOOR -> Math.floor(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> cosh(a);
      case TANH -> tanh(a);
      case EXP -> Math.exp(a);
      case EXPM1 -> expm1(a);
      case LOG -> Math.log(a);
      case LOG1P -> Math.log1p(a);
      case LOG10 -> Math.log10(a);
      case ASINH -> asinh(a);
      case SQRT -> Math.sqrt(a);
      case ERF -> erf(a);
      case ERFC -> erfc(a);
      case LGAMMA -> lgamma(a);
      case FACTORIAL -> factorial(a);
      case DIGAMMA -> digamma(a);
      case BERNOULLI -> bernoulli(a);
      case BERNOULLI_SLOPE -> bernoulliSlope(a, b);
      case LOGISTIC -> logistic(a);
      case LOGISTIC_SLOPE -> logisticSlope(a, b);
      case CONSTANT, VARIABLE, PARAMETER, OPAQUE, SIDE -> 0;
    };
  }

  // Generated code calls these by the operation's name, or else the method of Math that has it.

  static double power(double base, double exponent) {
    int whole = (int) exponent;
    if (whole != exponent || whole < 0 || whole > HIGHEST_PRODUCT) {
      return exponent == 1.5 ? base * Math.sqrt(base) : Math.pow(base, exponent);
    }
    double square = base * base;
    double fourth = square * square;
    return whole == HIGHEST_PRODUCT
        ? fourth * fourth
        : ((whole & 1) == 0 ? 1 : base)
            * ((whole & 2) == 0 ? 1 : square)
            * ((whole & 4) == 0 ? 1 : fourth);
  }

  static double scale(double a, double b) {
    return a == 0 ? 0 : a * b;
  }

  static double remainder(double u, double total) {
    return u < 0 && -u < ROUNDED_TOTAL * total ? 0 : u;
  }

  static double select(double condition, double yes, double no) {
    return condition != 0 ? yes : no;
  }

  static double notNegative(double u) {
    return u >= 0 ? 1 : 0;
  }

  static double positive(double u) {
    return u > 0 ? 1 : 0;
  }

  static double zero(double u) {
    return u == 0 ? 1 : 0;
  }

  static double erf(double u) {
    return Double.isNaN(u) ? u : Erf.erf(u);
  }

  static double erfc(double u) {
    return Double.isNaN(u) ? u : Erf.erfc(u);
  }

  static double lgamma(double u) {
    return Gamma.logGamma(u);
  }

  /** Gamma(u + 1). For a whole number it is the product, which is exact as far as 22!. */
  static double factorial(double u) {
    if (u != Math.rint(u) || u < 0) {
      return u > -1 ? Gamma.gamma(u + 1) : Double.NaN;
    }
    double product = 1;
    for (int k = 2; k <= u && Double.isFinite(product); k++) {
      product *= k;
    }
    return product;
  }

  /** The logarithm of u + sqrt(u^2 + 1), arranged so that nothing cancels or overflows. */
  static double asinh(double u) {
    double size = Math.abs(u);
    return Math.copySign(Math.log1p(size + size * (size / (1 + Math.hypot(1, size)))), u);
  }

  /** Hipparchus' digamma has eight digits, so this is the recurrence and the asymptotic series. */
  static double digamma(double u) {
    if (!(u > 0)) {
      return Double.NaN;
    }
    double shifted = u;
    double sum = 0;
    for (; shifted < 30; shifted++) {
      sum -= 1 / shifted;
    }
    double s = 1 / (shifted * shifted);
    return sum
        + Math.log(shifted)
        - 0.5 / shifted
        - s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s / 240)));
  }

  // Java 17 leaves the next three to native code, which costs several times as much as exp.

  static double expm1(double u) {
    if (Math.abs(u) > NO_CANCELLING) {
      return Math.exp(u) - 1;
    }
    // Math.expm1 is a slow native call. This is the [6/6] Padé approximant, exact to rounding here.
    double square = u * u;
    double odd = u * (1.0 / 2 + square * (1.0 / 66 + square * (1.0 / 15_840)));
    double even = 1 + square * (5.0 / 44 + square * (1.0 / 792 + square * (1.0 / 665_280)));
    return 2 * odd / (even - odd);
  }

  static double cosh(double u) {
    double rising = Math.exp(Math.abs(u));
    return (rising + 1 / rising) / 2;
  }

  static double tanh(double u) {
    return Math.abs(u) > NO_CANCELLING
        ? Math.copySign(1 - 2 / (Math.exp(2 * Math.abs(u)) + 1), u)
        : 1 / (1 + 2 / expm1(2 * u));
  }

  static double logistic(double u) {
    return 1 / (1 + Math.exp(-u));
  }

  static double logisticSlope(double u, double value) {
    if (Math.abs(u) < UNSATURATED) {
      return value * (1 - value);
    }
    double tail = Math.exp(-Math.abs(u));
    return tail / ((1 + tail) * (1 + tail));
  }

  static double bernoulli(double u) {
    return u == 0 ? 1 : u / expm1(u);
  }

  static double bernoulliSlope(double u, double value) {
    if (Math.abs(u) < SERIES_REACH) {
      double square = u * u;
      return -0.5 + u * (1.0 / 6 - square * (1.0 / 180 - square * (1.0 / 5040 - square / 151_200)));
    }
    return value / u * (1 - (u + value));
  }
}
