package org.saltus.report;

import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.document.Document;

/** Collects what a picture of a sweep needs from its JSON rows. For one thread. */
@ProviderType
public interface SweepDigest extends Consumer<String> {
  /** The report of a sweep of so many rows, with a picture of those that it was given. */
  Report report(long rows);

  /** The same as a document. */
  Document document(long rows);
}
