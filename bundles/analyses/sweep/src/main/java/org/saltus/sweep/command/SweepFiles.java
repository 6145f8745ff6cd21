package org.saltus.sweep.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.document.Document;
import org.saltus.report.Report;
import org.saltus.report.SweepDigest;
import org.saltus.support.Faults;
import org.saltus.support.file.AtomicFile;

/** The files of --out: one for the rows, and any pictures. */
final class SweepFiles {
  private static final Set<String> OF_ROWS = Set.of("json", "jsonl", "csv");

  private static final Set<String> OF_PICTURES = Set.of("png", "svg", "html");

  private SweepFiles() {}

  static List<String> pictures(Invocation run) {
    return run.arguments().all(Option.OUT).stream()
        .filter(file -> OF_PICTURES.contains(AtomicFile.extension(file)))
        .toList();
  }

  static Optional<Path> rows(Invocation run) {
    List<String> files =
        run.arguments().all(Option.OUT).stream()
            .filter(file -> !OF_PICTURES.contains(AtomicFile.extension(file)))
            .toList();
    if (files.size() > 1
        || !files.stream().map(AtomicFile::extension).allMatch(OF_ROWS::contains)) {
      throw Faults.usage(
          "A sweep's rows go to one .jsonl or .csv file. Pictures may go to .png, .svg and .html"
              + " files beside it.");
    }
    return files.stream().findFirst().map(run::path);
  }

  /** Writes the pictures, and gives the summary. That is no table, so --csv leaves it unprinted. */
  static Document finished(Invocation run, SweepDigest digest, long rows) {
    Report report = digest.report(rows);
    pictures(run)
        .forEach(
            file ->
                AtomicFile.write(
                    run.path(file), out -> report.write(AtomicFile.extension(file), out)));
    if (run.arguments().has(Option.CSV)) {
      run.takeOutput();
    }
    return digest.document(rows);
  }
}
