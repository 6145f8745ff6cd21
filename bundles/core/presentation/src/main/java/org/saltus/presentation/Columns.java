package org.saltus.presentation;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.document.Fields;
import org.saltus.document.Page;
import org.saltus.document.Table;
import org.saltus.report.View;
import org.saltus.support.Lists;
import org.saltus.toolkit.Tabulation;

/**
 * The columns of a table, described once for JSON, CSV and text. A vector has one key in JSON, and
 * a heading for each component in CSV and text. Immutable.
 *
 * @param <R> what a row is made from
 */
public final class Columns<R> implements Tabulation<R> {
  private final List<R> rows;
  private final List<Column<R>> columns;

  private record Column<R>(String key, Function<R, ?> value, Cells<R> csv, Cells<R> text) {}

  private record Cells<R>(List<String> headings, Function<R, List<?>> values) {}

  private Columns(List<R> rows, List<Column<R>> columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** A table with a row for each of these items. */
  public static <R> Columns<R> of(List<R> rows) {
    return new Columns<>(rows, List.of());
  }

  /** A table whose rows are made from their indices. */
  public static Columns<Integer> indexed(int count) {
    return of(IntStream.range(0, count).boxed().toList());
  }

  private Columns<R> with(Column<R> column) {
    return new Columns<>(rows, Lists.joined(columns, List.of(column)));
  }

  @Override
  public Columns<R> with(String key, Function<R, ?> value) {
    return with(key, List.of(key), value);
  }

  /** Adds a column with a heading of its own, or a vector with one for each leading component. */
  public Columns<R> with(String key, List<String> headings, Function<R, ?> value) {
    Cells<R> cells = cells(headings, value);
    return with(new Column<>(key, value, cells, cells));
  }

  @Override
  public Columns<R> with(String key, ToDoubleFunction<R> value, ToDoubleFunction<R> error) {
    return with(key, value::applyAsDouble)
        .inText(row -> Digits.within(value.applyAsDouble(row), error.applyAsDouble(row)));
  }

  /** Gives the last column other values in the text. */
  public Columns<R> inText(Function<R, ?> value) {
    return inText(columns.get(columns.size() - 1).text().headings(), value);
  }

  private Columns<R> inText(List<String> headings, Function<R, ?> value) {
    Column<R> last = columns.get(columns.size() - 1);
    return new Columns<>(rows, columns.subList(0, columns.size() - 1))
        .with(new Column<>(last.key(), last.value(), last.csv(), cells(headings, value)));
  }

  /** Keeps, for the text, these components of the last column, each rounded by its error. */
  public Columns<R> showing(List<String> headings, int[] indices, Function<R, double[]> errors) {
    Function<R, ?> vector = columns.get(columns.size() - 1).value();
    return inText(
        headings, row -> Digits.within((double[]) vector.apply(row), indices, errors.apply(row)));
  }

  /** The same columns with only the first rows, unless the view is full. */
  public Columns<R> first(int most, View view) {
    return view.isFull() || rows.size() <= most
        ? this
        : new Columns<>(rows.subList(0, most), columns);
  }

  /** The same columns with the rows at the ends of so many equal intervals. */
  public Columns<R> spread(int intervals) {
    return rowsAt(IntStream.rangeClosed(0, intervals).map(k -> (size() - 1) * k / intervals));
  }

  /** The same columns with the rows of these indices, each once. */
  public Columns<R> rowsAt(IntStream indices) {
    return new Columns<>(indices.distinct().mapToObj(rows::get).toList(), columns);
  }

  /** The same rows with only the columns of these keys, in this order. */
  public Columns<R> only(String... keys) {
    List<String> all = columns.stream().map(Column::key).toList();
    return new Columns<>(rows, Stream.of(keys).map(key -> columns.get(all.indexOf(key))).toList());
  }

  /** The number of rows. */
  public int size() {
    return rows.size();
  }

  @Override
  public Fields data() {
    Fields fields = new Fields();
    for (Column<R> column : columns) {
      Object[] values = new Object[rows.size()];
      Arrays.setAll(values, k -> column.value().apply(rows.get(k)));
      fields.with(column.key(), Fields.list(values.length, k -> values[k]));
    }
    return fields;
  }

  /** For JSON: an object for each row, which is made when it is read. */
  public List<@Nullable Object> objects() {
    return Fields.list(rows.size(), k -> object(rows.get(k)));
  }

  private Fields object(R row) {
    Fields fields = new Fields();
    columns.forEach(column -> fields.with(column.key(), column.value().apply(row)));
    return fields;
  }

  @Override
  public Table table() {
    return table(columns.stream().map(Column::csv).toList());
  }

  @Override
  public Table text() {
    return table(columns.stream().map(Column::text).toList());
  }

  /** Prints the first rows, if there are any, and says how many are left out. */
  public void print(Page page, View view, int most, String noun) {
    Columns<R> shown = first(most, view);
    if (size() > 0) {
      page.gap().table(shown.text());
    }
    if (shown.size() < size()) {
      page.line("  Not shown: " + Prose.count(size() - shown.size(), noun) + ". See --full.");
    }
  }

  private Table table(List<Cells<R>> parts) {
    Function<R, List<Object>> line =
        row -> parts.stream().<Object>flatMap(part -> part.values().apply(row).stream()).toList();
    List<String> headings = parts.stream().flatMap(part -> part.headings().stream()).toList();
    return new Table(headings, rows.stream().map(line).toList());
  }

  private static <R> Cells<R> cells(List<String> headings, Function<R, ?> value) {
    return new Cells<>(headings, row -> cells(value.apply(row), headings.size()));
  }

  /** A vector fills several cells, an empty optional leaves them blank, and true is 1. */
  private static List<?> cells(Object value, int width) {
    if (value instanceof double[] vector) {
      return Arrays.stream(vector, 0, width).boxed().toList();
    }
    if (value instanceof Optional<?> optional) {
      return optional.isPresent() ? cells(optional.get(), width) : Collections.nCopies(width, "");
    }
    if (value instanceof Boolean flag) {
      return List.of(flag ? 1.0 : 0.0);
    }
    return List.of(value);
  }
}
