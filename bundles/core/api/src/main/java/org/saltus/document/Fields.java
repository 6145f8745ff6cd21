package org.saltus.document;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.saltus.Matrix;

/**
 * A JSON object being built. Arrays become lists that are views, so large matrices cost no copies.
 */
public final class Fields {
  private final Map<String, @Nullable Object> map = new LinkedHashMap<>();

  private record Pending(Supplier<?> value) {}

  /** Adds a value: a number, text, boolean, array, matrix, list, map, other fields, or null. */
  public Fields with(String key, @Nullable Object value) {
    map.put(key, plain(value));
    return this;
  }

  /** Adds a value that is computed only if it is still there when the object is read. */
  public Fields lazily(String key, Supplier<?> value) {
    map.put(key, new Pending(value));
    return this;
  }

  /** The keys, for which nothing need be computed. */
  public Set<String> keys() {
    return Collections.unmodifiableSet(map.keySet());
  }

  /** Drops every key but these. */
  public Fields keeping(Collection<String> wanted) {
    map.keySet().retainAll(wanted);
    return this;
  }

  /** Adds all the values of other fields. */
  public Fields and(Fields more) {
    map.putAll(more.map);
    return this;
  }

  /** The object. */
  public Map<String, @Nullable Object> asMap() {
    for (Map.Entry<String, @Nullable Object> entry : map.entrySet()) {
      if (entry.getValue() instanceof Pending pending) {
        entry.setValue(plain(pending.value().get()));
      }
    }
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
