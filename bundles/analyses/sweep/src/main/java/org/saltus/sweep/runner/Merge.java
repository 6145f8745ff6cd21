package org.saltus.sweep.runner;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Interruption;
import org.saltus.support.Lists;
import org.saltus.support.file.FileFaults;

/** Puts the rows of a sweep's shards in order. It holds the place of each row, not the row. */
final class Merge {
  private static final int MOST_RANGES_NAMED = 8;

  private final List<Path> shards;
  private final List<String> cutShort = new ArrayList<>();
  private RowReader.@Nullable Stored first;

  /**
   * The header with the fewest columns, and the one with the most. Release 1.1 kept all despite
   * --keys.
   */
  private byte[] header = {};

  private List<String> allColumns = List.of();

  private final BitSet present = new BitSet();
  private final Map<Integer, Page> pages = new HashMap<>();
  private int points;

  /**
   * The places of neighbouring rows. A page is made for its first row, so missing rows cost none.
   */
  private static final class Page {
    static final int ROWS = 256;

    final long[] offsets = new long[ROWS];
    final int[] lengths = new int[ROWS];
    final int[] sources = new int[ROWS];
  }

  /** Reads the shards, and refuses unless they hold every row of one sweep. */
  Merge(List<Path> shards) {
    this.shards = shards;
    for (int source = 0; source < shards.size(); source++) {
      try (RowReader reader = new RowReader(shards.get(source))) {
        for (RowReader.Stored row = reader.next(); row != null; row = reader.next()) {
          note(row, source);
        }
        noteHeader(reader.header(), source);
        if (reader.wasCutShort()) {
          cutShort.add(shards.get(source).toString());
        }
      } catch (IOException e) {
        throw new SaltusException(
            Reason.INPUT, "Cannot read " + shards.get(source) + ": " + FileFaults.cause(e) + ".");
      }
    }
    requireComplete();
  }

  private void noteHeader(byte[] found, int source) {
    if (found.length == 0) {
      return;
    }
    List<String> columns = RowReader.cells(found);
    List<String> fewest = RowReader.cells(header);
    if (header.length > 0
        && !columns.equals(fewest)
        && !columns.equals(allColumns)
        && !(fewest.equals(allColumns) && (isAmong(columns, fewest) || isAmong(fewest, columns)))) {
      throw new SaltusException(
          Reason.INPUT,
          shards.get(source)
              + ":1:1: its columns differ from those of the files before it. Use the files as the"
              + " sweep wrote them.");
    }
    header = header.length == 0 || columns.size() <= fewest.size() ? found : header;
    allColumns = columns.size() > allColumns.size() ? columns : allColumns;
  }

  private static boolean isAmong(List<String> some, List<String> all) {
    return some.size() < all.size() && places(some, all).size() == some.size();
  }

  /** Where some columns are among all, as far as they come in that order. */
  private static List<Integer> places(List<String> some, List<String> all) {
    List<Integer> places = new ArrayList<>();
    for (int k = 0; k < all.size() && places.size() < some.size(); k++) {
      if (all.get(k).equals(some.get(places.size()))) {
        places.add(k);
      }
    }
    return places;
  }

  /** A row with only the columns in these places, if it has them all. */
  private byte[] trimmed(byte[] row, List<Integer> kept) {
    List<String> cells = kept.size() < allColumns.size() ? RowReader.cells(row) : List.of();
    return cells.isEmpty() || cells.size() < allColumns.size()
        ? row
        : (String.join(",", Lists.map(kept, cells::get)) + "\n")
            .getBytes(StandardCharsets.ISO_8859_1);
  }

  private void note(RowReader.Stored row, int source) {
    Interruption.check();
    if (first == null) {
      first = row;
      points = (int) row.points();
    }
    if (!row.fingerprint().equals(first.fingerprint())
        || row.index() >= points
        || row.isJson() != first.isJson()) {
      throw new SaltusException(
          Reason.INPUT,
          row.place()
              + ": row "
              + row.index()
              + " is foreign: it is of the sweep "
              + row.fingerprint()
              + (row.isJson() != first.isJson() ? " in another format" : "")
              + ", and "
              + first.place()
              + " is of "
              + first.fingerprint()
              + ". Leave that file out.");
    }
    // A row that two shards both hold is the same row.
    int index = (int) row.index();
    Page page = page(index);
    page.offsets[index % Page.ROWS] = row.offset();
    page.lengths[index % Page.ROWS] = row.bytes().length;
    page.sources[index % Page.ROWS] = source;
    present.set(index);
  }

  private Page page(int index) {
    return pages.computeIfAbsent(index / Page.ROWS, number -> new Page());
  }

  private int source(int index) {
    return page(index).sources[index % Page.ROWS];
  }

  private void requireComplete() {
    if (first == null) {
      throw new SaltusException(
          Reason.INPUT, "The files hold no rows. Give the files that the shards of a sweep wrote.");
    }
    List<String> ranges = new ArrayList<>();
    int from = present.nextClearBit(0);
    while (from < points && ranges.size() < MOST_RANGES_NAMED) {
      int next = present.nextSetBit(from);
      int last = (next < 0 ? points : next) - 1;
      ranges.add(last == from ? Integer.toString(from) : from + "-" + last);
      from = present.nextClearBit(last + 1);
    }
    if (!ranges.isEmpty()) {
      throw new SaltusException(
          Reason.INPUT,
          (points - present.cardinality())
              + " of the "
              + points
              + " rows are missing: "
              + String.join(", ", ranges)
              + (from < points ? " and more." : ".")
              + (cutShort.isEmpty()
                  ? ""
                  : " These files end in the middle of a row: " + String.join(", ", cutShort) + ".")
              + " Add the shards that are missing, or finish them with --resume.");
    }
  }

  boolean isJson() {
    return first != null && first.isJson();
  }

  long size() {
    return points;
  }

  void writeTo(OutputStream out, @Nullable Consumer<String> listener) throws IOException {
    out.write(header);
    List<Integer> kept = places(RowReader.cells(header), allColumns);
    for (int index = 0; index < points; ) {
      Interruption.check();
      int source = source(index);
      try (RandomAccessFile in = new RandomAccessFile(shards.get(source).toFile(), "r")) {
        for (; index < points && source(index) == source; index++) {
          byte[] row = new byte[page(index).lengths[index % Page.ROWS]];
          in.seek(page(index).offsets[index % Page.ROWS]);
          // The last row of a file may lack its line feed.
          in.readFully(row, 0, row.length - 1);
          row[row.length - 1] = '\n';
          out.write(trimmed(row, kept));
          if (listener != null) {
            listener.accept(new String(row, StandardCharsets.UTF_8));
          }
        }
      }
    }
  }
}
