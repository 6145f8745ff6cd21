package org.saltus.sweep.runner;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Reads the rows of a sweep's file, with the keys that each begins with. */
final class RowReader implements AutoCloseable {
  private static final Pattern JSON =
      Pattern.compile(
          "\\{\\s*\"format\":\\s*(\\d{1,9}),\\s*\"index\":\\s*(\\d{1,9}),\\s*\"sweep\":\\s*\"(\\w+)\",\\s*\"points\":\\s*(\\d{1,9}),");
  private static final Pattern CSV = Pattern.compile("(\\d{1,9}),(\\d{1,9}),#?(\\w+),(\\d{1,9}),");
  private static final int KEYS_WITHIN = 128;
  private static final int LONGEST_ROW = 1 << 30;
  private static final int FORMAT = 1;

  private final Path file;
  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int filled;
  private int at;
  private long offset;
  private long line;
  private byte[] header = {};
  private int columns;
  private boolean cutShort;

  /** A whole row, which ends in a line feed, and where it stands in its file. */
  record Stored(
      long index, String fingerprint, long points, byte[] bytes, long offset, String place) {
    boolean isJson() {
      return bytes[0] == '{';
    }
  }

  RowReader(Path file) throws IOException {
    this.file = file;
    in = new BufferedInputStream(Files.newInputStream(file));
    in.mark(3);
    offset =
        Arrays.equals(in.readNBytes(3), new byte[] {(byte) 0xef, (byte) 0xbb, (byte) 0xbf}) ? 3 : 0;
    if (offset == 0) {
      in.reset();
    }
  }

  /**
   * The next row, or null at the end. A last line without its line feed was cut short, and is no
   * row, unless it is a whole JSON object.
   */
  @Nullable Stored next() throws IOException {
    for (byte[] bytes = line(); bytes != null; bytes = line()) {
      long start = offset;
      offset += bytes.length;
      String head =
          new String(bytes, 0, Math.min(bytes.length, KEYS_WITHIN), StandardCharsets.ISO_8859_1);
      if (head.startsWith("format,index,")) {
        header = bytes;
        columns = cells(header).size();
      } else if (!head.isBlank()) {
        return stored(head, bytes, start);
      }
    }
    return null;
  }

  private Stored stored(String head, byte[] bytes, long start) {
    String place = file + ":" + line + ":1";
    boolean json = bytes[0] == '{';
    Matcher keys = (json ? JSON : CSV).matcher(head);
    boolean whole = json ? isBalanced(bytes) : (columns == 0 || cells(bytes).size() == columns);
    if (!keys.lookingAt() || !whole) {
      throw new SaltusException(Reason.INPUT, place + ": " + fault(head, bytes));
    }
    if (Integer.parseInt(keys.group(1)) != FORMAT) {
      throw new SaltusException(
          Reason.INPUT,
          place
              + ": this row has format "
              + keys.group(1)
              + ", and this Saltus reads format "
              + FORMAT
              + ". Use a later Saltus.");
    }
    return new Stored(
        Long.parseLong(keys.group(2)),
        keys.group(3),
        Long.parseLong(keys.group(4)),
        bytes,
        start,
        place);
  }

  private String fault(String head, byte[] bytes) {
    // In UTF-16 of either order, with a BOM or without, the third or fourth byte of a row is zero.
    if (offset == bytes.length
        && head.length() > 3
        && (head.charAt(2) == 0 || head.charAt(3) == 0)) {
      return "the file is in UTF-16, as PowerShell's > writes. Save it as UTF-8, and let sweeps"
          + " write with --out.";
    }
    return CSV.matcher(head).lookingAt()
        ? "this row has "
            + cells(bytes).size()
            + " cells, and the header "
            + columns
            + ". Use the file as the sweep wrote it, or compute its shard again."
        : "this is not a whole row of a sweep, which begins with format, index, sweep and points."
            + " Use the file as the sweep wrote it, not one that a spreadsheet or another program"
            + " has saved.";
  }

  /** The cells of a line of CSV as they are written, with a character for each byte. */
  static List<String> cells(byte[] bytes) {
    String line = new String(bytes, StandardCharsets.ISO_8859_1).stripTrailing();
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int from = 0;
    for (int k = 0; k < line.length(); k++) {
      quoted ^= line.charAt(k) == '"';
      if (line.charAt(k) == ',' && !quoted) {
        cells.add(line.substring(from, k));
        from = k + 1;
      }
    }
    cells.add(line.substring(from));
    return cells;
  }

  /** Whether every object closes, as it does not where a row was cut and another followed it. */
  private static boolean isBalanced(byte[] bytes) {
    int depth = 0;
    boolean quoted = false;
    for (int k = 0; k < bytes.length; k++) {
      byte b = bytes[k];
      quoted ^= b == '"';
      k += quoted && b == '\\' ? 1 : 0;
      depth += quoted ? 0 : b == '{' ? 1 : b == '}' ? -1 : 0;
      if (b == 0) {
        return false;
      }
    }
    return depth == 0 && !quoted;
  }

  private byte @Nullable [] line() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    while (bytes.size() < LONGEST_ROW) {
      if (at == filled) {
        at = 0;
        filled = Math.max(0, in.read(buffer));
        if (filled == 0) {
          break;
        }
      }
      int from = at;
      while (at < filled && buffer[at] != '\n') {
        at++;
      }
      boolean ends = at < filled;
      at += ends ? 1 : 0;
      bytes.write(buffer, from, at - from);
      if (ends) {
        line++;
        return bytes.toByteArray();
      }
    }
    return unterminated(bytes.toByteArray());
  }

  /** The end of the file as a line, if it is a whole row; else null. */
  private byte @Nullable [] unterminated(byte[] rest) {
    String text = new String(rest, StandardCharsets.ISO_8859_1);
    if (text.strip().indexOf('\r') >= 0) {
      throw new SaltusException(
          Reason.INPUT,
          file
              + ":"
              + (line + 1)
              + ":1: the lines end in carriage returns alone. Save the file with line feeds.");
    }
    // What is not even the start of a row must not be cut off by a resume.
    boolean foreign =
        offset == 0
            && !text.isBlank()
            && text.charAt(0) != 0
            && Stream.of("{\"format\"", "format,index")
                .noneMatch(start -> start.startsWith(text) || text.startsWith(start));
    if (foreign || (text.startsWith("{") && isBalanced(rest))) {
      line++;
      return (text + "\n").getBytes(StandardCharsets.ISO_8859_1);
    }
    cutShort |= !text.isBlank();
    return null;
  }

  /** The length of the whole lines read so far. */
  long wholeLength() {
    return offset;
  }

  /** The header line of a CSV file; else empty. */
  byte[] header() {
    return header;
  }

  boolean wasCutShort() {
    return cutShort;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
