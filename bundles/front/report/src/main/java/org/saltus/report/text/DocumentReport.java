package org.saltus.report.text;

import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.document.Fields;
import org.saltus.document.Figure;
import org.saltus.document.Page;
import org.saltus.document.Plot;
import org.saltus.document.Table;
import org.saltus.report.Report;
import org.saltus.report.picture.Sheet;
import org.saltus.report.picture.TerminalPlot;
import org.saltus.report.picture.WebPage;

/** Writes a document in whichever format is asked for. */
final class DocumentReport implements Report {
  /** The rows of a terminal that the plots share. */
  private static final int SKETCH_ROWS = 10;

  private final Document document;
  private final String command;
  private final Function<Oscillator, Optional<Document>> descriptions;
  private @Nullable Map<String, @Nullable Object> data;

  DocumentReport(
      Document document, String command, Function<Oscillator, Optional<Document>> descriptions) {
    this.document = document;
    this.command = command;
    this.descriptions = descriptions;
  }

  @Override
  public synchronized Map<String, @Nullable Object> data() {
    if (data == null) {
      Fields fields = document.data();
      data = (warnings().isEmpty() ? fields : fields.with("warnings", warnings())).asMap();
    }
    return data;
  }

  @Override
  public List<String> warnings() {
    return document.warnings();
  }

  @Override
  public void write(String format, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    switch (format) {
      case "json", "jsonl" -> Json.write(data(), out);
      case "csv" -> Csv.write(table(), out);
      case "dat" -> Csv.writeColumns(table(), out);
      case "text" -> out.write(text(document));
      case "terminal", "terminal-color" ->
          out.write(text(document) + sketches(format.endsWith("color")));
      case "svg" -> new Sheet(figure()).writeSvg(out);
      case "png" -> new Sheet(figure()).writePng(stream);
      case "html" -> page(out);
      default ->
          throw new SaltusException(Reason.USAGE, "Saltus cannot write ." + format + " files.");
    }
    out.flush();
  }

  private String sketches(boolean coloured) {
    List<Plot> plots = document.sketches();
    return plots.stream()
        .map(plot -> TerminalPlot.of(plot, Math.max(3, SKETCH_ROWS / plots.size() - 1), coloured))
        .collect(Collectors.joining("", plots.isEmpty() ? "" : "\n", ""));
  }

  private void page(Writer out) throws IOException {
    Document full = document.inFull();
    Figure figure = full.figure().orElseGet(this::figure);
    Map<String, String> sections = new LinkedHashMap<>();
    sections.put("Warnings", String.join("\n", warnings()));
    sections.put("Results", text(full));
    document
        .oscillator()
        .flatMap(descriptions)
        .ifPresent(equations -> sections.put("Equations", text(equations)));
    sections.put("Command", command);
    Map<String, String> downloads = new LinkedHashMap<>();
    for (String format : document.table().isPresent() ? List.of("csv", "json") : List.of("json")) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      write(format, bytes);
      downloads.put(format, bytes.toString(StandardCharsets.UTF_8));
    }
    WebPage.write(figure, sections, downloads, out);
  }

  private Figure figure() {
    return document
        .figure()
        .orElseThrow(
            () ->
                new SaltusException(
                    Reason.USAGE, "This result has no picture. Write it to a .json or .csv file."));
  }

  private static String text(Document document) {
    Page page = new TextPage();
    document.text(page);
    return page.toString();
  }

  private Table table() {
    return document
        .table()
        .orElseThrow(
            () -> new SaltusException(Reason.USAGE, "This result is not a table. Use --json."));
  }
}
