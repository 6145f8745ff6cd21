package org.saltus.report;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** A result, ready to be read by a script or written for a person. */
@ProviderType
public interface Report {
  /** The content of its JSON object: maps, lists, strings, booleans, numbers and nulls. */
  Map<String, @Nullable Object> data();

  /** What the user should be told beside the result. */
  List<String> warnings();

  /**
   * Writes it in the format of a file extension, such as {@code csv} or {@code svg}; as {@code
   * text}; or as {@code terminal} or {@code terminal-color}, which add a plot to the text.
   */
  void write(String format, OutputStream out) throws IOException;
}
