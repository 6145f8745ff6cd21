package org.saltus.command;

import org.osgi.annotation.versioning.ConsumerType;
import org.saltus.document.Document;
import org.saltus.report.View;

/**
 * Makes a command's document from results that were computed elsewhere. Register it with {@link
 * Command#NAME}.
 */
@ConsumerType
public interface Presenter {
  /** The document. Each presenter says which results it takes, and in what order. */
  Document present(View view, Object... results);
}
