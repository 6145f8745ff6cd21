package org.saltus.support.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.ModelFile;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/** A model file that has been read and decoded. */
public final class TextFile implements ModelFile {
  private static final int MOST_INCLUDES = 1000;

  private final Folder folder;
  private final String prefix;
  private final String within;
  private final @Nullable TextFile includer;
  private final Allowance allowance;
  private final String text;
  private final int[] lineStarts;

  /** What a model and its includes may still take. */
  private static final class Allowance {
    int bytes = Limits.FILE_BYTES;
    int files = MOST_INCLUDES;
  }

  private TextFile(
      Folder folder,
      String prefix,
      String within,
      @Nullable TextFile includer,
      Allowance allowance) {
    this.folder = folder;
    this.prefix = prefix;
    this.within = within;
    this.includer = includer;
    this.allowance = allowance;
    byte[] bytes;
    try (InputStream in = folder.open(within)) {
      bytes = in.readNBytes(allowance.bytes + 1);
    } catch (IOException | InvalidPathException e) {
      throw new SaltusException(
          Reason.INPUT, "Cannot read " + prefix + within + ": " + FileFaults.cause(e) + ".");
    }
    allowance.bytes -= bytes.length;
    if (allowance.bytes < 0 || allowance.files-- < 0) {
      throw new SaltusException(
          Reason.LIMIT,
          prefix
              + within
              + ":1:1: the model is larger than "
              + (allowance.bytes < 0 ? "10 MB" : "1,000 files")
              + ", which is the limit. Is it a model?");
    }
    String decoded = Decoding.text(bytes);
    text = decoded;
    lineStarts =
        IntStream.rangeClosed(0, decoded.length())
            .filter(at -> at == 0 || decoded.charAt(at - 1) == '\n')
            .toArray();
  }

  /** Reads a file of a folder. Messages call it {@code prefix} and then its name. */
  public static TextFile open(Folder folder, String prefix, String name) {
    return new TextFile(folder, prefix, name, null, new Allowance());
  }

  /** Reads a file on disk, which messages call by the path that the user typed. */
  public static TextFile open(Path file, String typed) {
    String name = String.valueOf(file.getFileName());
    return open(
        Folder.of(file),
        typed.endsWith(name) ? typed.substring(0, typed.length() - name.length()) : "",
        name);
  }

  @Override
  public String path() {
    return prefix + within;
  }

  @Override
  public String baseName() {
    return within.substring(within.lastIndexOf('/') + 1).replaceFirst("\\.[^.]*$", "");
  }

  @Override
  public String text() {
    return text;
  }

  @Override
  public String place(int offset) {
    int found = Arrays.binarySearch(lineStarts, Math.max(0, Math.min(offset, text.length())));
    int line = found >= 0 ? found : -found - 2;
    return path()
        + ":"
        + (line + 1)
        + ":"
        + (Math.max(0, Math.min(offset, text.length())) - lineStarts[line] + 1);
  }

  @Override
  public ModelFile include(String relativePath) {
    Deque<String> parts = new ArrayDeque<>();
    boolean escapes = relativePath.matches("([/\\\\~]|[A-Za-z]:).*");
    for (String part :
        (within.substring(0, within.lastIndexOf('/') + 1) + relativePath).split("[/\\\\]", -1)) {
      if (part.equals("..")) {
        escapes |= parts.pollLast() == null;
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    if (escapes) {
      throw new SaltusException(
          Reason.INPUT,
          "Cannot include "
              + Names.shortened(relativePath)
              + ": it is outside the model's own folder. Copy it there.");
    }
    String path = String.join("/", parts);
    int depth = 0;
    for (TextFile outer = this; outer != null; outer = outer.includer) {
      if (outer.within.equals(path) || ++depth > Limits.NESTING) {
        throw new SaltusException(
            Reason.INPUT, "The include of " + path + " is recursive. Remove it.");
      }
    }
    return new TextFile(folder, prefix, path, this, allowance);
  }
}
