package org.saltus.support;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, when it is first asked for. Safe to use from several threads. */
public final class Lazy<T> {
  private final Supplier<T> source;
  private @Nullable T value;

  /** The value that this will give. */
  public Lazy(Supplier<T> source) {
    this.source = source;
  }

  /** The value. */
  public synchronized T get() {
    if (value == null) {
      value = source.get();
    }
    return value;
  }
}
