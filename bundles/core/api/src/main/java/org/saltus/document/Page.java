package org.saltus.document;

import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;

/** Text for a person, in lines and aligned columns. */
@ProviderType
public interface Page {
  /** Adds a line. Control characters become spaces. */
  Page line(String line);

  /** Adds an empty line. */
  Page gap();

  /** Adds a table, with text to the left of its columns and numbers, of 7 digits, to the right. */
  Page table(Table table);

  /** Adds a matrix, with its name before its first row. */
  Page matrix(String name, Matrix matrix);
}
