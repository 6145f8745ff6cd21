package org.saltus.document;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.saltus.Matrix;

/**
 * A JSON object being built. Arrays become lists that are views, so large matrices cost no copies.
 */
public final class Fields {
  private final Map<String, @Nullable Object> map = new LinkedHashMap<>();

  /** Adds a value: a number, text, boolean, array, matrix, list, map, other fields, or null. */
  public Fields with(String key, @Nullable Object value) {
    map.put(key, plain(value));
    return this;
  }

  /** Adds all the values of other fields. */
  public Fields and(Fields more) {
    map.putAll(more.map);
    return this;
  }

  /** The object. */
  public Map<String, @Nullable Object> asMap() {
    return Collections.unmodifiableMap(map);
  }

  /** A list whose items are made each time that they are read. */
  public static List<@Nullable Object> list(int size, IntFunction<?> item) {
    return new java.util.AbstractList<@Nullable Object>() {
      @Override
      public @Nullable Object get(int index) {
        return plain(item.apply(Objects.checkIndex(index, size)));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Fields fields) {
      return fields.asMap();
    }
    if (value instanceof Optional<?> optional) {
      return plain(optional.orElse(null));
    }
    if (value instanceof Matrix matrix) {
      return plain(matrix.toArray());
    }
    if (value instanceof double[][] rows) {
      return list(rows.length, i -> rows[i]);
    }
    if (value instanceof double[] numbers) {
      return new NumberList(numbers);
    }
    if (value instanceof Double number) {
      return NumberList.boxed(number);
    }
    return value instanceof Enum<?> constant
        ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
        : value;
  }
}
