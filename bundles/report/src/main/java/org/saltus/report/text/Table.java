package org.saltus.report.text;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.saltus.support.Numbers;

/**
 * Rows of numbers and text under column names.
 *
 * @param columns the names
 * @param rows the cells, each a Double or a String
 */
public record Table(List<String> columns, List<? extends List<?>> rows) {
  /** A table of numbers. */
  public static Table of(List<String> columns, List<double[]> rows) {
    return new Table(
        columns, rows.stream().map(row -> Arrays.stream(row).boxed().toList()).toList());
  }

  /** Writes it as CSV (RFC 4180, with line feeds). */
  public void writeCsv(Writer out) throws IOException {
    out.write(csvLine(columns));
    for (List<?> row : rows) {
      out.write(csvLine(row));
    }
  }

  /** One line of CSV. */
  public static String csvLine(List<?> cells) {
    return cells.stream().map(Table::csvCell).collect(Collectors.joining(",", "", "\n"));
  }

  /** Writes the numbers alone, between spaces, as XPPAUT's data files have them. */
  void writeColumns(Writer out) throws IOException {
    for (List<?> row : rows) {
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
  private static String csvCell(Object cell) {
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
