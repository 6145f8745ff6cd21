package org.saltus.presentation;

import org.saltus.SaltusException;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Page;

/** A refusal as a document. */
public record Refusal(SaltusException refusal) implements Document {
  @Override
  public Fields data() {
    return new Fields().with("error", error(refusal));
  }

  @Override
  public void text(Page page) {
    page.line(String.valueOf(refusal.getMessage()));
  }

  /** Its reason and message. */
  public static Fields error(SaltusException refusal) {
    return new Fields()
        .with("reason", refusal.reason().key())
        .with("message", refusal.getMessage());
  }
}
