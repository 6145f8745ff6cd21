package org.saltus.document;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.report.Report;

/** The service that writes documents. */
@ProviderType
public interface Renderer {
  /** The document, ready to be written. A web page quotes {@code command}, unless that is empty. */
  Report report(Document document, String command);

  /** One line of JSON, with its line feed. */
  String jsonLine(Fields data);

  /** One line of CSV, with its line feed. */
  String csvLine(List<?> cells);
}
