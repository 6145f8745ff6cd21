package org.saltus.presentation;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Page;
import org.saltus.document.Table;

/** A table of text, which JSON holds under {@code key}. */
public record ListDocument(
    String key, List<String> columns, List<List<String>> rows, List<String> warnings)
    implements Document {
  /** A listing with no warnings. */
  public ListDocument(String key, List<String> columns, List<List<String>> rows) {
    this(key, columns, rows, List.of());
  }

  @Override
  public Fields data() {
    return new Fields()
        .with(
            key,
            Fields.list(
                rows.size(),
                r -> {
                  Fields row = new Fields();
                  IntStream.range(0, columns.size())
                      .forEach(c -> row.with(columns.get(c), rows.get(r).get(c)));
                  return row;
                }));
  }

  @Override
  public void text(Page page) {
    page.table(new Table(columns, rows));
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(new Table(columns, rows));
  }
}
