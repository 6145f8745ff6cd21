package org.saltus.support.file;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Writes a file whole or not at all. */
public final class AtomicFile {
  /** What goes into a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes it. */
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /** Writes beside the file and then renames, so that a failure leaves what was there. */
  public static void write(Path file, Content content) {
    FileGuard.writing(file);
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file;
      Path draft =
          target.resolveSibling(
              ".saltus-" + ProcessHandle.current().pid() + "-" + System.nanoTime() + ".part");
      draft.toFile().deleteOnExit();
      try {
        try (OutputStream out =
            new BufferedOutputStream(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW))) {
          keepPermissions(target, draft);
          content.writeTo(out);
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new SaltusException(
          Reason.USAGE,
          "Cannot write " + file + ": " + FileFaults.cause(e) + ". Choose another --out.");
    }
  }

  /** Done before the content is written, so that a private file is never open to others. */
  private static void keepPermissions(Path old, Path draft) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    if (view == null || !Files.exists(old)) {
      return;
    }
    PosixFileAttributes attributes = Files.readAttributes(old, PosixFileAttributes.class);
    Set<PosixFilePermission> permissions = new HashSet<>(attributes.permissions());
    try {
      view.setGroup(attributes.group());
    } catch (IOException e) {
      // What the old group might do must not pass to another.
      permissions.removeAll(PosixFilePermissions.fromString("---rwx---"));
    }
    if (!permissions.equals(view.readAttributes().permissions())) {
      view.setPermissions(permissions);
    }
  }

  /** The extension of a file's name, in lower case and without the dot. */
  public static String extension(String file) {
    return file.substring(file.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }
}
