package org.saltus.report.text;

import java.util.List;
import java.util.Optional;
import org.saltus.cycle.Oscillator;
import org.saltus.report.picture.Figure;
import org.saltus.report.picture.Plot;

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

  /** The picture, if it has one. */
  default Optional<Figure> figure() {
    return Optional.empty();
  }

  /** The plots that a terminal shows under the text. */
  default List<Plot> sketches() {
    return List.of();
  }

  /** The oscillator that it is about, whose equations a page shows. */
  default Optional<Oscillator> oscillator() {
    return Optional.empty();
  }

  /** What the user should be told beside it. */
  default List<String> warnings() {
    return List.of();
  }
}
