package org.saltus.presentation;

import java.util.List;
import java.util.Optional;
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
    Columns<List<String>> listing = Columns.of(rows);
    for (String name : columns) {
      listing = listing.with(name, row -> row.get(columns.indexOf(name)));
    }
    return new Fields().with(key, listing.objects());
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
