package org.saltus.presentation;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.Exponent;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.document.Fields;
import org.saltus.support.Numbers;

/** Floquet multipliers, shown with no more digits than they have. */
public final class Multipliers {
  private static final int MOST_DIGITS = 7;
  private static final int MOST_LISTED = 4;

  /** A multiplier that is known to this share needs no exponent for its text. */
  private static final double SHARP = 1e-6;

  /** Past this power of e, or this relative error, a multiplier is written as a power. */
  private static final double LARGEST_POWER = 600;

  private static final double SHARPEST_ABOUT = 0.05;

  private Multipliers() {}

  /** Multipliers for JSON; one that is lost in rounding has the bound that it is below. */
  public static List<Map<String, @Nullable Object>> data(List<Multiplier> multipliers) {
    return multipliers.stream().map(each -> data(each).asMap()).toList();
  }

  private static Fields data(Multiplier multiplier) {
    Fields fields = new Fields().with("re", multiplier.re()).with("im", multiplier.im());
    return multiplier.isLost() ? fields.with("below", multiplier.resolution()) : fields;
  }

  public static Fields data(Exponent exponent) {
    return new Fields().with("re", exponent.re()).with("im", exponent.im());
  }

  /** For JSON, the eigenvalues of B that go with these multipliers. */
  public static List<@Nullable Object> reciprocalData(List<Multiplier> multipliers) {
    return Fields.list(multipliers.size(), k -> reciprocalData(multipliers.get(k)));
  }

  private static Fields reciprocalData(Multiplier multiplier) {
    Complex value = reciprocal(multiplier);
    Fields fields = new Fields().with("re", value.getReal()).with("im", value.getImaginary());
    return multiplier.isLost() ? fields.with("above", 1 / multiplier.resolution()) : fields;
  }

  static String text(LimitCycle cycle, boolean all) {
    List<Multiplier> multipliers = all ? cycle.multipliers() : cycle.leadingMultipliers();
    int count = all ? multipliers.size() : Math.min(MOST_LISTED, multipliers.size());
    boolean sharp =
        multipliers.stream()
            .limit(count)
            .allMatch(each -> each.resolution() < SHARP * each.modulus());
    List<Exponent> exponents = sharp ? List.of() : cycle.exponents();
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                text(
                    multipliers.get(k),
                    k > 0 && k < exponents.size() ? exponents.get(k) : null,
                    cycle))
        .collect(Collectors.joining(", ", "", count < cycle.scale().length ? ", ..." : ""));
  }

  /** A multiplier, or what its exponent gives if that is more accurate. */
  private static String text(Multiplier multiplier, @Nullable Exponent exponent, LimitCycle cycle) {
    if (exponent != null
        && exponent.error() * cycle.period() * multiplier.modulus() < multiplier.resolution()) {
      return text(exponent, cycle.period());
    }
    return multiplier.isLost()
        ? "< " + Numbers.bound(multiplier.resolution())
        : text(new Complex(multiplier.re(), multiplier.im()), multiplier);
  }

  /** The multiplier of an exponent; as a power of e, if no number holds it. */
  private static String text(Exponent exponent, double period) {
    double power = exponent.re() * period;
    double error = exponent.error() * period;
    double angle = exponent.im() * period;
    boolean real = Math.abs(Math.sin(angle)) < SHARP;
    if (power == Double.NEGATIVE_INFINITY) {
      return "0";
    }
    if (Math.abs(power) > LARGEST_POWER || error > SHARPEST_ABOUT) {
      return (real && angle != 0 ? "-" : "")
          + "exp("
          + Numbers.rounded(Digits.within(power, error), MOST_DIGITS)
          + Prose.imaginary(real ? 0 : angle, error, MOST_DIGITS)
          + ")";
    }
    double modulus = Math.exp(power);
    Multiplier multiplier =
        new Multiplier(
            modulus * Math.cos(angle), real ? 0 : modulus * Math.sin(angle), modulus * error);
    return text(new Complex(multiplier.re(), multiplier.im()), multiplier);
  }

  public static String reciprocalText(List<Multiplier> multipliers) {
    return multipliers.stream()
        .map(
            each ->
                each.isLost()
                    ? "> " + Numbers.rounded(1 / each.resolution(), 1)
                    : text(reciprocal(each), each))
        .collect(Collectors.joining(", "));
  }

  private static Complex reciprocal(Multiplier multiplier) {
    return multiplier.isLost()
        ? Complex.NaN
        : new Complex(multiplier.re(), multiplier.im()).reciprocal();
  }

  private static String text(Complex value, Multiplier multiplier) {
    double error = value.norm() * multiplier.resolution() / multiplier.modulus();
    if (error > value.norm() / 10) {
      return "about "
          + Numbers.rounded(value.getReal(), 1)
          + Prose.imaginary(value.getImaginary(), 0, 1);
    }
    String real = Numbers.rounded(Digits.within(value.getReal(), error), MOST_DIGITS);
    return real + Prose.imaginary(value.getImaginary(), error, MOST_DIGITS);
  }
}
