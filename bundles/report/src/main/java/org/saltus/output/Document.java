package org.saltus.output;

import java.util.List;
import java.util.Optional;

/** One result in each of the forms that it can be written in. */
public interface Document {
  /** The JSON object. */
  Fields data();

  /** The text for a person, leading with the answer. */
  void text(Page page);

  /** The table for CSV and bare columns, if it has one. */
  default Optional<Table> table() {
    return Optional.empty();
  }

  /** What the user should be told beside it. */
  default List<String> warnings() {
    return List.of();
  }
}
