package org.saltus.deployer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.saltus.support.file.FileFaults;

/** Lists the files under a folder, and names once each part of it that cannot be read. */
public final class Listing {
  /** Models lie at the top, and what they include may lie this far down. */
  private static final int DEEPEST = 4;

  private final Path folder;
  private Set<Path> unreadable = Set.of();

  Listing(Path folder) {
    this.folder = folder;
  }

  /** For each file, something that changes when it does. */
  Map<Path, String> versions() {
    Map<Path, String> versions = new TreeMap<>();
    Set<Path> failed = new HashSet<>();
    list(folder, 1, new HashSet<>(), versions, failed);
    unreadable = failed;
    return versions;
  }

  /** A link back to a folder on the way here holds nothing new. */
  private void list(
      Path path, int depth, Set<Path> above, Map<Path, String> versions, Set<Path> failed) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      if (attributes.isRegularFile()) {
        versions.put(
            path,
            attributes.size() + " " + attributes.lastModifiedTime() + " " + attributes.fileKey());
      } else if (attributes.isDirectory() && depth <= DEEPEST && above.add(path.toRealPath())) {
        try (Stream<Path> files = Files.list(path)) {
          files
              .filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
              .forEach(file -> list(file, depth + 1, new HashSet<>(above), versions, failed));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      // A file may go while the folder is listed, and a folder that is not there is an empty one.
      boolean gone = e instanceof NoSuchFileException && !Files.isSymbolicLink(path);
      if (!gone && failed.add(path) && !unreadable.contains(path)) {
        Publisher.complain(
            path + " cannot be read: " + FileFaults.cause(e) + ". Mend or remove it.");
      }
    }
  }
}
