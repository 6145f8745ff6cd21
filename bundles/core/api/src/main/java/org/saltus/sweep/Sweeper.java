package org.saltus.sweep;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.report.SweepDigest;
import org.saltus.report.View;

/**
 * The service that runs sweeps. Rows come in grid order, and depend on neither threads nor shards
 * nor a resume. Each method also hands every row, as JSON, to {@code listener} if there is one.
 */
@ProviderType
public interface Sweeper {
  /** Writes the rows to a stream as {@code text}, {@code jsonl} or {@code csv}, and counts them. */
  long stream(Sweep sweep, String format, OutputStream out, @Nullable Consumer<String> listener);

  /** Appends the rows to a .jsonl, .json or .csv file, which must be new unless {@code resume}. */
  long append(Sweep sweep, Path file, boolean resume, @Nullable Consumer<String> listener);

  /** Writes the shards of one sweep as one file, or refuses, naming the missing or foreign rows. */
  long merge(List<Path> shards, @Nullable Path file, @Nullable Consumer<String> listener);

  /** The line above the rows as {@code text} or {@code csv}; empty for {@code jsonl}. */
  String header(Sweep sweep, String format);

  /** One row in one of those formats, with its line feed. */
  String row(SweepPoint point, String format);

  /** A new digest, for the picture of a sweep. */
  SweepDigest digest(View view);
}
