package org.saltus.report.text;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Collectors;
import org.saltus.document.Table;
import org.saltus.support.Numbers;

/** Tables for other programs. */
final class Csv {
  private Csv() {}

  /** Writes a table as CSV (RFC 4180, with line feeds). */
  static void write(Table table, Writer out) throws IOException {
    out.write(line(table.columns()));
    for (List<?> row : table.rows()) {
      out.write(line(row));
    }
  }

  /** One line of CSV. */
  static String line(List<?> cells) {
    return cells.stream().map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
  }

  /** Writes the numbers alone, between spaces, as XPPAUT's data files have them. */
  static void writeColumns(Table table, Writer out) throws IOException {
    for (List<?> row : table.rows()) {
      out.write(
          row.stream()
              .filter(Double.class::isInstance)
              .map(cell -> Numbers.exact((Double) cell))
              .collect(Collectors.joining(" ", "", "\n")));
    }
  }

  /**
   * A spreadsheet would run text that begins like a formula, so that gets an apostrophe before it.
   */
  private static String cell(Object cell) {
    if (cell instanceof Double number) {
      return Double.isFinite(number) ? Numbers.exact(number) : "";
    }
    String text = cell.toString();
    String safe =
        !text.isEmpty()
                && "=+-@\t\r"
                        .indexOf(
                            text.stripLeading().isEmpty() ? ' ' : text.stripLeading().charAt(0))
                    >= 0
                && Numbers.parse(text).isEmpty()
            ? "'" + text
            : text;
    return safe.chars().anyMatch(c -> ",;\"\n\r".indexOf(c) >= 0)
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }
}
