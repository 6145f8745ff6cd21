package org.saltus.presentation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigitsTest {
  @ParameterizedTest
  @CsvSource({
    "3.14159265, 4e-5, 3.1416",
    "3.14159265, 5e-5, 3.1416",
    "3.14159265, 5.1e-5, 3.142",
    "-3.14159265, 4e-5, -3.1416",
    "9.9996, 4e-4, 10",
    "123456, 300, 123000",
    "1.23456e-300, 4e-303, 1.23e-300",
    "0.1, 1e-30, 0.1"
  })
  void lastDigitIsWorthAtLeastTwiceTheError(double value, double error, double expected) {
    assertThat(Digits.within(value, error)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"0.125, 0.12", "0.375, 0.38", "2.675, 2.67", "0.005, 0.01"})
  void tieGoesByTheExactBinaryValueAndThenToEven(double value, double expected) {
    assertThat(Digits.within(value, 0.004)).isEqualTo(expected);
  }

  @Test
  void valueBelowItsErrorIsZeroWithNoSign() {
    assertThat(Double.toString(Digits.within(-1e-12, 1e-9))).isEqualTo("0.0");
    assertThat(Digits.within(1e300, Double.POSITIVE_INFINITY)).isZero();
  }

  @Test
  void valueThatIsExactOrNotFiniteIsKept() {
    assertThat(Digits.within(Math.PI, 0)).isEqualTo(Math.PI);
    assertThat(Digits.within(Math.PI, Double.NaN)).isEqualTo(Math.PI);
    assertThat(Digits.within(Double.NEGATIVE_INFINITY, 1)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(Digits.within(Double.NaN, 1)).isNaN();
  }

  @Property(tries = 300, seed = "1")
  void roundingKeepsEverySupportedDigitAndNoOther(
      @ForAll @IntRange(min = -8, max = 8) int exponent, @ForAll long seed) {
    Random random = new Random(seed);
    double value = random.nextDouble(-1, 1) * Math.pow(10, exponent);
    double error = Math.pow(10, exponent - random.nextDouble(12));
    double rounded = Digits.within(value, error);
    assertThat(rounded).isCloseTo(value, within(10 * error));
    if (rounded != 0) {
      assertThat(Math.pow(10, -BigDecimal.valueOf(rounded).stripTrailingZeros().scale()))
          .isGreaterThanOrEqualTo(2 * error);
    }
  }
}
