package org.saltus.sweep.runner;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.command.Command;
import org.saltus.command.Presenter;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.cycle.CycleFinder;
import org.saltus.document.Renderer;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.report.SweepDigest;
import org.saltus.report.View;
import org.saltus.support.Interruption;
import org.saltus.support.file.AtomicFile;
import org.saltus.support.file.FileFaults;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;
import org.saltus.sweep.Sweeper;

/** The sweeper. */
@Component
public final class BlockSweeper implements Sweeper {
  private static final int BUFFER = 1 << 16;

  private final CycleFinder finder;
  private final PhaseAnalyzer phases;
  private final Renderer renderer;
  private final SweepRows rows;
  private final @Nullable CouplingAnalyzer couplings;

  /** A sweeper that uses these services. */
  @Activate
  public BlockSweeper(
      @Reference CycleFinder finder,
      @Reference PhaseAnalyzer phases,
      @Reference Renderer renderer,
      @Reference(target = "(" + Command.NAME + "=iprc)") Presenter responses,
      @Reference(
              cardinality = ReferenceCardinality.OPTIONAL,
              policyOption = ReferencePolicyOption.GREEDY)
          @Nullable CouplingAnalyzer couplings) {
    this.finder = finder;
    this.phases = phases;
    this.renderer = renderer;
    rows = new SweepRows(renderer, responses);
    this.couplings = couplings;
  }

  @Override
  public long stream(
      Sweep sweep, String format, OutputStream out, @Nullable Consumer<String> listener) {
    try {
      return write(sweep, format, out, 0, true, listener);
    } catch (IOException e) {
      throw new SaltusException(
          Reason.USAGE, "The rows could not be written: " + FileFaults.cause(e) + ".");
    }
  }

  @Override
  public long append(Sweep sweep, Path file, boolean resume, @Nullable Consumer<String> listener) {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      if (channel.size() > 0 && !resume) {
        throw new SaltusException(
            Reason.USAGE,
            file
                + " exists already, and a sweep never overwrites. Add --resume to finish it, or"
                + " choose another --out.");
      }
      long kept = channel.size() == 0 ? 0 : keep(sweep, file, channel, listener);
      return write(
          sweep,
          !isCsv(file) ? "jsonl" : hasEveryColumn(sweep, file) ? SweepRows.WHOLE_CSV : "csv",
          Channels.newOutputStream(channel.position(channel.size())),
          kept,
          channel.size() == 0,
          listener);
    } catch (IOException e) {
      Interruption.check();
      throw new SaltusException(
          Reason.USAGE,
          "Cannot write "
              + file
              + ": "
              + FileFaults.cause(e)
              + ". The whole rows are kept: when there is room, run the same command with"
              + " --resume.");
    }
  }

  /** Whether a CSV file was begun with all the columns, and so must go on with them. */
  private boolean hasEveryColumn(Sweep sweep, Path file) throws IOException {
    try (RowReader reader = new RowReader(file)) {
      RowReader.Stored first = reader.next();
      return first != null
          && RowReader.cells(first.bytes()).size()
              == RowReader.cells(
                      header(sweep, SweepRows.WHOLE_CSV).getBytes(StandardCharsets.UTF_8))
                  .size();
    }
  }

  private static boolean isCsv(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".csv");
  }

  /**
   * Counts the whole rows of a file, which must be this sweep's first, and cuts off what follows
   * them.
   */
  private static long keep(
      Sweep sweep, Path file, FileChannel channel, @Nullable Consumer<String> listener)
      throws IOException {
    Grid grid = new Grid(sweep);
    String fingerprint = Fingerprint.of(sweep);
    long kept = 0;
    try (RowReader reader = new RowReader(file)) {
      for (RowReader.Stored row = reader.next(); row != null; row = reader.next()) {
        if (!row.fingerprint().equals(fingerprint) || row.isJson() == isCsv(file)) {
          throw new SaltusException(
              Reason.INPUT,
              row.place()
                  + ": this row is from another sweep: its model, grid or settings differ. Repeat"
                  + " the first command exactly, or choose another --out.");
        }
        if (row.index() != grid.indexOfRow(kept)) {
          throw new SaltusException(
              Reason.INPUT,
              row.place()
                  + ": this is row "
                  + row.index()
                  + ", where row "
                  + grid.indexOfRow(kept)
                  + " should be. Is the file from another --shard?");
        }
        kept++;
        if (listener != null) {
          listener.accept(json(row.isJson(), new String(row.bytes(), StandardCharsets.UTF_8)));
        }
      }
      channel.truncate(kept == 0 ? 0 : reader.wholeLength());
      if (kept > 0 && channel.size() < reader.wholeLength()) {
        channel.write(ByteBuffer.wrap(new byte[] {'\n'}), channel.size());
      }
    }
    return kept;
  }

  private static String json(boolean isJson, String row) {
    if (!isJson) {
      throw new SaltusException(
          Reason.USAGE,
          "A picture cannot be made from rows stored as CSV. Leave it out, or sweep to a .jsonl"
              + " file.");
    }
    return row;
  }

  private long write(
      Sweep sweep,
      String format,
      OutputStream target,
      long first,
      boolean header,
      @Nullable Consumer<String> listener)
      throws IOException {
    if (sweep.pair().isPresent() && couplings == null) {
      throw new SaltusException(
          Reason.UNAVAILABLE,
          "No coupling analyzer is running. Start the bundle org.saltus.coupling.");
    }
    OutputStream out = new BufferedOutputStream(target, BUFFER);
    out.write((header ? header(sweep, format) : "").getBytes(StandardCharsets.UTF_8));
    Grid grid = new Grid(sweep);
    Solver.Analyzers analyzers = new Solver.Analyzers(finder, phases, couplings);
    return new Pipeline(sweep, grid, Solver.of(sweep, grid, analyzers))
        .run(
            first,
            point -> {
              String row = row(point, format);
              return new Pipeline.Row(
                  row.getBytes(StandardCharsets.UTF_8),
                  listener == null
                      ? null
                      : format.equals("jsonl") && sweep.view().keys().isEmpty()
                          ? row
                          : rows.wholeRow(point));
            },
            new Pipeline.Sink() {
              @Override
              public void accept(Pipeline.Row row) throws IOException {
                out.write(row.bytes());
                if (listener != null) {
                  listener.accept(Objects.requireNonNull(row.json()));
                }
              }

              @Override
              public void flush() throws IOException {
                out.flush();
                if (target instanceof PrintStream printer && printer.checkError()) {
                  throw new IOException("the pipe is closed, or the disk is full");
                }
              }
            });
  }

  @Override
  public long merge(List<Path> shards, @Nullable Path file, @Nullable Consumer<String> listener) {
    Merge merge = new Merge(shards);
    if (file != null && merge.isJson() == isCsv(file)) {
      throw new SaltusException(
          Reason.USAGE,
          "The shards are "
              + (merge.isJson()
                  ? "JSON lines, so --out must end in .jsonl."
                  : "CSV, so --out must end in .csv."));
    }
    Consumer<String> checked =
        listener == null ? null : row -> listener.accept(json(merge.isJson(), row));
    try {
      if (file == null) {
        merge.writeTo(OutputStream.nullOutputStream(), checked);
      } else {
        AtomicFile.write(file, out -> merge.writeTo(out, checked));
      }
    } catch (IOException e) {
      throw new SaltusException(
          Reason.INPUT, "A shard could not be read: " + FileFaults.cause(e) + ".");
    }
    return merge.size();
  }

  @Override
  public String header(Sweep sweep, String format) {
    return rows.header(sweep, format);
  }

  @Override
  public String row(SweepPoint point, String format) {
    return rows.row(point, format);
  }

  @Override
  public SweepDigest digest(View view) {
    return new SweepDocument(view, renderer);
  }
}
