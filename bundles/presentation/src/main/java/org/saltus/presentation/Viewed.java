package org.saltus.presentation;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Plot;
import org.saltus.document.Table;
import org.saltus.report.View;

/** The document for one view, which can be made again in full. */
public final class Viewed implements Document {
  private final View view;
  private final Function<View, Document> documents;
  private final Document document;

  /** The document that {@code documents} makes for this view. */
  public Viewed(View view, Function<View, Document> documents) {
    this.view = view;
    this.documents = documents;
    document = documents.apply(view);
  }

  @Override
  public Document inFull() {
    return documents.apply(view.inFull());
  }

  @Override
  public void text(Page page) {
    document.text(page);
  }

  @Override
  public Fields data() {
    return document.data();
  }

  @Override
  public Optional<Table> table() {
    return document.table();
  }

  @Override
  public Optional<Figure> figure() {
    return document.figure();
  }

  @Override
  public List<Plot> sketches() {
    return document.sketches();
  }

  @Override
  public Optional<Oscillator> oscillator() {
    return document.oscillator();
  }

  @Override
  public List<String> warnings() {
    return document.warnings();
  }
}
