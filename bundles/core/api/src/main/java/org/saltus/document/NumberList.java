package org.saltus.document;

import java.util.AbstractList;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** An array seen as a list of JSON numbers, which can be written without boxing each. */
final class NumberList extends AbstractList<@Nullable Object> implements IntToDoubleFunction {
  private final double[] numbers;

  NumberList(double[] numbers) {
    this.numbers = numbers;
  }

  /** JSON has neither NaN nor infinities, and no use for -0. */
  static @Nullable Double boxed(double number) {
    return Double.isFinite(number) ? Double.valueOf(number + 0.0) : null;
  }

  @Override
  public double applyAsDouble(int index) {
    return numbers[index];
  }

  @Override
  public @Nullable Object get(int index) {
    return boxed(numbers[index]);
  }

  @Override
  public int size() {
    return numbers.length;
  }
}
