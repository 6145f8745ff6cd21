package org.saltus.model;

import java.util.function.Consumer;
import org.osgi.annotation.versioning.ConsumerType;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** A service that reads and writes one kind of model file. */
@ConsumerType
public interface ModelFormat {
  /** The extension of its files, in lower case and without the dot. */
  String extension();

  /** Whether a file with that extension is of this format, where several share one. */
  default boolean recognises(ModelFile file) {
    return true;
  }

  /** Reads a model, or refuses with a message that begins {@code file:line:column:}. */
  Model read(ModelFile file);

  /** The model as the text of a file. What the format cannot hold goes to {@code warnings}. */
  default String write(Model model, Consumer<String> warnings) {
    throw new SaltusException(
        Reason.UNSUPPORTED, "Saltus reads ." + extension() + " files but cannot write them.");
  }
}
