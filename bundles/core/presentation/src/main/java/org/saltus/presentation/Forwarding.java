package org.saltus.presentation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Plot;
import org.saltus.document.Table;

/** A document that is another one, but for what it overrides. */
public interface Forwarding extends Document {
  /** The other document. */
  Document document();

  @Override
  default Fields data() {
    return document().data();
  }

  @Override
  default void text(Page page) {
    document().text(page);
  }

  @Override
  default Optional<Table> table() {
    return document().table();
  }

  @Override
  default Optional<Figure> figure() {
    return document().figure();
  }

  @Override
  default List<Plot> sketches() {
    return document().sketches();
  }

  @Override
  default Optional<Oscillator> oscillator() {
    return document().oscillator();
  }

  @Override
  default List<String> warnings() {
    return document().warnings();
  }

  @Override
  default Map<String, LimitCycle> cycles() {
    return document().cycles();
  }
}
