package org.saltus.support.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Where a model's files come from. */
@FunctionalInterface
public interface Folder {
  /** Opens a file by its path within the folder. */
  InputStream open(String path) throws IOException;

  /**
   * A folder on disk. A link may not lead an included file out of it, though the model may be one.
   */
  static Folder of(Path model) {
    return path -> {
      boolean main = path.equals(String.valueOf(model.getFileName()));
      Path root = Objects.requireNonNull(model.toRealPath().getParent());
      Path file = main ? model : root.resolve(path).toRealPath();
      if (!main && !file.startsWith(root)) {
        throw new IOException("it is outside the model's own folder");
      }
      if (!Files.isRegularFile(file)) {
        throw new IOException("it is not a plain file");
      }
      return Files.newInputStream(FileGuard.input(file));
    };
  }
}
