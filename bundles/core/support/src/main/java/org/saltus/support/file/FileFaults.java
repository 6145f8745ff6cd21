package org.saltus.support.file;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;

/** Faults of the file system in plain words. */
public final class FileFaults {
  private FileFaults() {}

  /** The cause, to follow a colon. */
  public static String cause(Exception e) {
    if (e instanceof NoSuchFileException) {
      return "there is no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission is denied";
    }
    if (e instanceof InvalidPathException) {
      return "that is not a valid path";
    }
    return String.valueOf(
        e instanceof FileSystemException fault && fault.getReason() != null
            ? fault.getReason()
            : e.getMessage());
  }
}
