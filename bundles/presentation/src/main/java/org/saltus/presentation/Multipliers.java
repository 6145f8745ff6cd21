package org.saltus.presentation;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hipparchus.complex.Complex;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Multiplier;
import org.saltus.document.Fields;
import org.saltus.support.Numbers;

/** Floquet multipliers, shown with no more digits than they have. */
public final class Multipliers {
  private static final int MOST_DIGITS = 7;
  private static final int MOST_LISTED = 4;

  private Multipliers() {}

  public static Fields data(Multiplier multiplier) {
    Fields fields = new Fields().with("re", multiplier.re()).with("im", multiplier.im());
    return multiplier.isLost() ? fields.with("below", multiplier.resolution()) : fields;
  }

  /** The eigenvalue of B that goes with a multiplier. */
  public static Fields reciprocalData(Multiplier multiplier) {
    Complex value = reciprocal(multiplier);
    Fields fields = new Fields().with("re", value.getReal()).with("im", value.getImaginary());
    return multiplier.isLost() ? fields.with("above", 1 / multiplier.resolution()) : fields;
  }

  static String text(LimitCycle cycle, boolean all) {
    List<Multiplier> multipliers = all ? cycle.multipliers() : cycle.leadingMultipliers();
    return listed(
        multipliers.subList(
            0, all ? multipliers.size() : Math.min(MOST_LISTED, multipliers.size())),
        cycle.scale().length,
        each ->
            each.isLost()
                ? "< " + Numbers.bound(each.resolution())
                : text(new Complex(each.re(), each.im()), each));
  }

  public static String reciprocalText(List<Multiplier> multipliers) {
    return listed(
        multipliers,
        multipliers.size(),
        each ->
            each.isLost()
                ? "> " + Numbers.rounded(1 / each.resolution(), 1)
                : text(reciprocal(each), each));
  }

  private static String listed(
      List<Multiplier> multipliers, int total, Function<Multiplier, String> text) {
    return multipliers.stream()
        .map(text)
        .collect(Collectors.joining(", ", "", multipliers.size() < total ? ", ..." : ""));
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
          + (value.getImaginary() == 0
              ? ""
              : (value.getImaginary() > 0 ? "+" : "")
                  + Numbers.rounded(value.getImaginary(), 1)
                  + "i");
    }
    String real = Numbers.rounded(Digits.within(value.getReal(), error), MOST_DIGITS);
    return value.getImaginary() == 0
        ? real
        : real
            + (value.getImaginary() > 0 ? "+" : "-")
            + Numbers.rounded(Digits.within(Math.abs(value.getImaginary()), error), MOST_DIGITS)
            + "i";
  }
}
