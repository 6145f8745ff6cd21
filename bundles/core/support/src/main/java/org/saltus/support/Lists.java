package org.saltus.support;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * What streams do, for the short lists that every piece and crossing of a lap has. Setting up a
 * stream costs more than such a list does, and streams took a quarter of a sweep's time.
 */
public final class Lists {
  private Lists() {}

  /** Whether any item passes a test. */
  public static <T> boolean any(List<T> items, Predicate<? super T> test) {
    for (int k = 0; k < items.size(); k++) {
      if (test.test(items.get(k))) {
        return true;
      }
    }
    return false;
  }

  /** Whether all do. */
  public static <T> boolean all(List<T> items, Predicate<? super T> test) {
    for (int k = 0; k < items.size(); k++) {
      if (!test.test(items.get(k))) {
        return false;
      }
    }
    return true;
  }

  /** Those that do, in a new list. */
  public static <T> List<T> filter(List<T> items, Predicate<? super T> test) {
    List<T> kept = new ArrayList<>();
    for (int k = 0; k < items.size(); k++) {
      if (test.test(items.get(k))) {
        kept.add(items.get(k));
      }
    }
    return kept;
  }

  /** What a function makes of each item, in a new list. */
  public static <T, R> List<R> map(List<T> items, Function<? super T, ? extends R> function) {
    List<R> results = new ArrayList<>(items.size());
    for (int k = 0; k < items.size(); k++) {
      results.add(function.apply(items.get(k)));
    }
    return results;
  }

  /** The items of some lists, one after another, in a new one. */
  @SafeVarargs
  public static <T> List<T> joined(List<? extends T>... lists) {
    List<T> all = new ArrayList<>();
    for (List<? extends T> list : lists) {
      all.addAll(list);
    }
    return all;
  }

  /** A number for each item. */
  public static <T> double[] numbers(List<T> items, ToDoubleFunction<? super T> number) {
    double[] numbers = new double[items.size()];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = number.applyAsDouble(items.get(k));
    }
    return numbers;
  }
}
