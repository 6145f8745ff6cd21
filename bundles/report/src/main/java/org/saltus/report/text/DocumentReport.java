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
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.Oscillator;
import org.saltus.report.Report;
import org.saltus.report.View;
import org.saltus.report.picture.Figure;
import org.saltus.report.picture.Plot;
import org.saltus.report.picture.TerminalPlot;
import org.saltus.report.picture.WebPage;

/** Writes a document in whichever format is asked for. */
public final class DocumentReport implements Report {
  /** The rows of a terminal that the plots share. */
  private static final int SKETCH_ROWS = 10;

  private final Function<View, Document> documents;
  private final View view;
  private final Function<Oscillator, Document> descriptions;
  private final Document document;
  private @Nullable Map<String, @Nullable Object> data;

  /** The report of the document that {@code documents} makes for a view. */
  public DocumentReport(
      Function<View, Document> documents, View view, Function<Oscillator, Document> descriptions) {
    this.documents = documents;
    this.view = view;
    this.descriptions = descriptions;
    document = documents.apply(view);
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
      case "csv" -> table().writeCsv(out);
      case "dat" -> table().writeColumns(out);
      case "text" -> out.write(text(document));
      case "terminal", "terminal-color" ->
          out.write(text(document) + sketches(format.endsWith("color")));
      case "svg" -> figure().writeSvg(out);
      case "png" -> figure().writePng(stream);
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
    Document full = documents.apply(view.inFull());
    Figure figure = full.figure().orElseGet(this::figure);
    Map<String, String> sections = new LinkedHashMap<>();
    sections.put("Warnings", String.join("\n", warnings()));
    sections.put("Results", text(full));
    document
        .oscillator()
        .ifPresent(oscillator -> sections.put("Equations", text(descriptions.apply(oscillator))));
    sections.put("Command", view.command());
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
    Page page = new Page();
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
