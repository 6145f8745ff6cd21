package org.saltus.output;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.report.Report;

/** Writes a document in whichever format is asked for. */
public final class DocumentReport implements Report {
  private final Document document;
  private @Nullable Map<String, @Nullable Object> data;

  /** The report of this document. */
  public DocumentReport(Document document) {
    this.document = document;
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
      case "text" -> out.write(text());
      default ->
          throw new SaltusException(Reason.USAGE, "Saltus cannot write ." + format + " files.");
    }
    out.flush();
  }

  private String text() {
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
