package org.saltus.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.Matrix;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.support.Numbers;

/** Text for a person, in lines and aligned columns. */
final class TextPage implements Page {
  private static final int DIGITS = 7;

  private final StringBuilder text = new StringBuilder();

  @Override
  public Page line(String line) {
    // A model's own words may not steer the terminal.
    line.stripTrailing()
        .chars()
        .forEach(c -> text.append(Character.isISOControl(c) ? ' ' : (char) c));
    text.append('\n');
    return this;
  }

  @Override
  public Page gap() {
    return line("");
  }

  @Override
  public Page table(Table table) {
    List<List<?>> rows = new ArrayList<>(table.rows());
    int count = rows.isEmpty() ? table.columns().size() : rows.get(0).size();
    boolean[] numeric = new boolean[count];
    rows.forEach(
        row -> IntStream.range(0, count).forEach(c -> numeric[c] |= row.get(c) instanceof Double));
    if (!table.columns().isEmpty()) {
      rows.add(0, table.columns());
    }
    List<List<String>> cells =
        rows.stream()
            .map(
                row ->
                    row.stream()
                        .map(
                            cell ->
                                cell instanceof Double value
                                    ? (Double.isNaN(value) ? "-" : Numbers.rounded(value, DIGITS))
                                    : cell.toString())
                        .toList())
            .toList();
    int[] widths =
        IntStream.range(0, count)
            .map(c -> cells.stream().mapToInt(row -> row.get(c).length()).max().orElse(0))
            .toArray();
    for (List<String> row : cells) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < count; c++) {
        String padding = " ".repeat(widths[c] - row.get(c).length());
        line.append("  ").append(numeric[c] ? padding + row.get(c) : row.get(c) + padding);
      }
      line(line.toString());
    }
    return this;
  }

  @Override
  public Page matrix(String name, Matrix matrix) {
    List<List<Object>> rows = new ArrayList<>();
    for (double[] row : matrix.toArray()) {
      List<Object> cells = new ArrayList<>(List.of(rows.isEmpty() ? name + " =" : ""));
      Arrays.stream(row).forEach(cells::add);
      rows.add(cells);
    }
    return table(new Table(List.of(), rows));
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
