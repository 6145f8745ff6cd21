package org.saltus.presentation;

import java.util.function.Function;
import org.saltus.document.Document;
import org.saltus.report.View;

/** The document for one view, which can be made again in full. */
public final class Viewed implements Forwarding {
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
  public Document document() {
    return document;
  }
}
