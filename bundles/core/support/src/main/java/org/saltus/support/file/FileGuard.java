package org.saltus.support.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.saltus.support.Faults;

/**
 * Keeps a command from writing a file that it reads, or one file twice, however the paths are
 * spelt. Whatever opens a user's file tells it so. Outside a command it does nothing.
 */
public final class FileGuard {
  private static final ThreadLocal<FileGuard> CURRENT = new ThreadLocal<>();

  /** A longer chain of links is a loop. */
  private static final int MOST_LINKS = 40;

  private final List<Path> inputs = new ArrayList<>();
  private final List<Path> outputs = new ArrayList<>();
  private final List<Path> written = new ArrayList<>();

  private FileGuard() {}

  /** Runs a command, which opens its files on this thread. */
  public static <T> T during(Supplier<T> command) {
    FileGuard outer = CURRENT.get();
    CURRENT.set(new FileGuard());
    try {
      return command.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** Notes a file that is read, and refuses if it is to be written. */
  public static Path input(Path file) {
    FileGuard guard = CURRENT.get();
    if (guard != null && Files.exists(file)) {
      guard.inputs.add(file);
      guard.outputs.forEach(output -> requireApart(output, file));
    }
    return file;
  }

  /** Notes a file that is to be written, so that a clash is refused before the work. */
  public static Path output(Path file) {
    FileGuard guard = CURRENT.get();
    if (guard != null) {
      guard.claim(file, guard.outputs);
    }
    return file;
  }

  /** The last check, which also sees two new names that differ only in a case that is ignored. */
  static void writing(Path file) {
    FileGuard guard = CURRENT.get();
    if (guard != null) {
      guard.claim(file, guard.written);
    }
  }

  private void claim(Path file, List<Path> claimed) {
    inputs.forEach(input -> requireApart(file, input));
    for (Path other : claimed) {
      if (isSame(file, other)) {
        throw Faults.usage(
            "Two outputs, " + other + " and " + file + ", are one file. Give each its own name.");
      }
    }
    claimed.add(file);
  }

  private static void requireApart(Path output, Path input) {
    if (isSame(output, input)) {
      throw Faults.usage(
          "Writing " + output + " would overwrite the input " + input + ". Choose another name.");
    }
  }

  private static boolean isSame(Path a, Path b) {
    try {
      return (Files.exists(a) && Files.exists(b))
          ? Files.isSameFile(a, b)
          : destination(a).equals(destination(b));
    } catch (IOException e) {
      // A folder on the way is missing or closed, so the file cannot be written either.
      return false;
    }
  }

  /** Where a file would be made, at the end of any links. */
  private static Path destination(Path file) throws IOException {
    Path path = file.toAbsolutePath();
    for (int k = 0; k < MOST_LINKS && Files.isSymbolicLink(path); k++) {
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    return path.resolveSibling(".").toRealPath().resolve(String.valueOf(path.getFileName()));
  }
}
