package org.saltus.toolkit;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.document.Fields;
import org.saltus.document.Table;

/**
 * The columns of a table, described once for JSON, CSV and text. Immutable.
 *
 * @param <R> what a row is made from
 */
@ProviderType
public interface Tabulation<R> {
  /** This table with another column, of doubles or strings. The key is also its heading. */
  Tabulation<R> with(String key, Function<R, ?> value);

  /** This table with a column of numbers, which the text rounds by their absolute errors. */
  Tabulation<R> with(String key, ToDoubleFunction<R> value, ToDoubleFunction<R> error);

  /** For JSON: each column as a list under its key, with all its digits. */
  Fields data();

  /** For CSV: the table with all its digits. */
  Table table();

  /** For a page of text: the table with the digits that the errors leave. */
  Table text();
}
