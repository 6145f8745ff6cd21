package org.saltus.sweep.runner;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Interruption;
import org.saltus.support.file.FileFaults;

/** Puts the rows of a sweep's shards in order. It holds the place of each row, not the row. */
final class Merge {
  private static final int MOST_RANGES_NAMED = 8;

  private final List<Path> shards;
  private final List<String> cutShort = new ArrayList<>();
  private RowReader.@Nullable Stored first;
  private byte[] header = {};
  private long[] offsets = {};
  private int[] lengths = {};
  private int[] sources = {};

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
    if (header.length > 0 && found.length > 0 && !stripped(found).equals(stripped(header))) {
      throw new SaltusException(
          Reason.INPUT,
          shards.get(source)
              + ":1:1: its columns differ from those of the files before it. Use the files as the"
              + " sweep wrote them.");
    }
    header = found.length > 0 ? found : header;
  }

  private static String stripped(byte[] line) {
    return new String(line, StandardCharsets.UTF_8).strip();
  }

  private void note(RowReader.Stored row, int source) {
    Interruption.check();
    if (first == null) {
      first = row;
      offsets = new long[(int) row.points()];
      lengths = new int[offsets.length];
      sources = new int[offsets.length];
    }
    if (!row.fingerprint().equals(first.fingerprint())
        || row.index() >= offsets.length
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
    offsets[(int) row.index()] = row.offset();
    lengths[(int) row.index()] = row.bytes().length;
    sources[(int) row.index()] = source;
  }

  private void requireComplete() {
    if (first == null) {
      throw new SaltusException(
          Reason.INPUT, "The files hold no rows. Give the files that the shards of a sweep wrote.");
    }
    BitSet missing = new BitSet();
    IntStream.range(0, lengths.length).filter(index -> lengths[index] == 0).forEach(missing::set);
    List<String> ranges = new ArrayList<>();
    int from = missing.nextSetBit(0);
    for (;
        from >= 0 && ranges.size() < MOST_RANGES_NAMED;
        from = missing.nextSetBit(missing.nextClearBit(from))) {
      int last = missing.nextClearBit(from) - 1;
      ranges.add(last == from ? Integer.toString(from) : from + "-" + last);
    }
    if (!ranges.isEmpty()) {
      throw new SaltusException(
          Reason.INPUT,
          missing.cardinality()
              + " of the "
              + lengths.length
              + " rows are missing: "
              + String.join(", ", ranges)
              + (from >= 0 ? " and more." : ".")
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
    return lengths.length;
  }

  void writeTo(OutputStream out, @Nullable Consumer<String> listener) throws IOException {
    out.write(header);
    for (int index = 0; index < lengths.length; ) {
      Interruption.check();
      int source = sources[index];
      try (RandomAccessFile in = new RandomAccessFile(shards.get(source).toFile(), "r")) {
        for (; index < lengths.length && sources[index] == source; index++) {
          byte[] row = new byte[lengths[index]];
          in.seek(offsets[index]);
          // The last row of a file may lack its line feed.
          in.readFully(row, 0, row.length - 1);
          row[row.length - 1] = '\n';
          out.write(row);
          if (listener != null) {
            listener.accept(new String(row, StandardCharsets.UTF_8));
          }
        }
      }
    }
  }
}
