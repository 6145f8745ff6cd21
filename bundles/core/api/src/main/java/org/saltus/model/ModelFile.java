package org.saltus.model;

import org.osgi.annotation.versioning.ProviderType;

/** A model file, on disk or in a bundle, decoded to text. */
@ProviderType
public interface ModelFile {
  /** The file's name as messages should give it. */
  String path();

  /** The name without folder and extension, which names a model that has no other name. */
  String baseName();

  /** The text, with line feeds for line ends, and plain spaces and minus signs. */
  String text();

  /** The place of a character of the text, as {@code file:line:column}. */
  String place(int offset);

  /** Opens a file that this one includes. One outside the model's own folder is refused. */
  ModelFile include(String relativePath);
}
