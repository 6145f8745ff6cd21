package org.saltus.document;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;

/** One result in each of the forms that it can be written in. */
@ConsumerType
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

  /**
   * The cycles that a script can pass on, each by the keys that lead to it in the data, as in
   * {@code at.0}.
   */
  default Map<String, LimitCycle> cycles() {
    return Map.of();
  }

  /** What the user should be told beside it. */
  default List<String> warnings() {
    return List.of();
  }

  /** The same result with nothing left out for brevity, as a web page shows it. */
  default Document inFull() {
    return this;
  }
}
