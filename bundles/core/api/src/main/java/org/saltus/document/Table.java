package org.saltus.document;

import java.util.Arrays;
import java.util.List;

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
}
