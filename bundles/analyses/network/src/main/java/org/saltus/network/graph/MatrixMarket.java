package org.saltus.network.graph;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.saltus.support.Names;

/** Reads a Matrix Market file as W: the entry (i, j) is the weight by which j drives i. */
record MatrixMarket(Sheet sheet, Nodes nodes, Entries entries) {
  private static final Pattern BANNER =
      Pattern.compile(
          "%+\\s*matrixmarket\\s+matrix\\s+(coordinate|array)\\s+(real|double|integer|pattern)"
              + "\\s+(general|symmetric|skew-symmetric)\\b");

  static boolean recognises(Sheet sheet) {
    return sheet.extension().equals("mtx") || banner(sheet).matches("%+\\s*matrixmarket.*");
  }

  private static String banner(Sheet sheet) {
    return sheet.preamble().stream().findFirst().orElse("").toLowerCase(Locale.ROOT);
  }

  void read() {
    Matcher banner = BANNER.matcher(banner(sheet));
    if (!banner.lookingAt()) {
      throw sheet.fault(
          0,
          "this is no Matrix Market file of real numbers. Its first line must be one such as"
              + " '%%MatrixMarket matrix coordinate real general'.");
    }
    boolean sparse = banner.group(1).equals("coordinate");
    int mirror =
        switch (banner.group(3)) {
          case "general" -> 0;
          case "symmetric" -> 1;
          default -> -1;
        };
    List<String> sizes = cells(0, sparse ? 3 : 2);
    int size = whole(0, sizes.get(0), 0, Integer.MAX_VALUE);
    if (size != whole(0, sizes.get(1), 0, Integer.MAX_VALUE)) {
      throw sheet.fault(0, "the matrix is not square. Give each node a row and a column.");
    }
    Nodes.requireFew(size);
    long triangle = size * (size + (long) mirror) / 2;
    long full = mirror == 0 ? (long) size * size : triangle;
    long count = sparse ? whole(0, sizes.get(2), 0, Integer.MAX_VALUE) : full;
    if (count != sheet.rows() - 1) {
      throw sheet.fault(
          0,
          "this promises "
              + count
              + " entries, and "
              + (sheet.rows() - 1)
              + " follow. Save the file again, whole.");
    }
    if (sparse) {
      coordinates(nodes.unnamed(size), mirror, banner.group(2).equals("pattern"));
    } else {
      array(nodes.unnamed(size), mirror);
    }
  }

  private void coordinates(int[] index, int mirror, boolean pattern) {
    for (int row = 1; row < sheet.rows(); row++) {
      List<String> cells = cells(row, pattern ? 2 : 3);
      add(
          index[whole(row, cells.get(0), 1, index.length) - 1],
          index[whole(row, cells.get(1), 1, index.length) - 1],
          pattern ? 1 : sheet.number(row, cells.get(2), "weight"),
          mirror);
    }
  }

  /** An array goes column by column, and has only the lower triangle if that is mirrored. */
  private void array(int[] index, int mirror) {
    int row = 1;
    for (int j = 0; j < index.length; j++) {
      int first = mirror == 0 ? 0 : j + (1 - mirror) / 2;
      for (int i = first; i < index.length; i++, row++) {
        add(index[i], index[j], sheet.number(row, cells(row, 1).get(0), "weight"), mirror);
      }
    }
  }

  private void add(int i, int j, double weight, int mirror) {
    if (weight != 0) {
      entries.add(i, j, weight);
      if (mirror != 0 && i != j) {
        entries.add(j, i, mirror * weight);
      }
      Graph.requireFew(entries.count());
    }
  }

  private List<String> cells(int row, int count) {
    List<String> cells = sheet.filled(row);
    if (cells.size() != count) {
      throw sheet.fault(
          row,
          "this row has "
              + cells.size()
              + " cells, where the first line of the file asks for "
              + count
              + ". Mend one of them.");
    }
    return cells;
  }

  private int whole(int row, String cell, int least, int most) {
    long value = cell.matches("\\d{1,10}") ? Long.parseLong(cell) : -1;
    if (value < least || value > most) {
      throw sheet.fault(
          row,
          "'"
              + Names.shortened(cell)
              + "' must be a whole number from "
              + least
              + " to "
              + most
              + ". Matrix Market counts rows and columns from 1.");
    }
    return (int) value;
  }
}
