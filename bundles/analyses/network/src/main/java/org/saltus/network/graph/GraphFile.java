package org.saltus.network.graph;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.support.Interruption;
import org.saltus.support.Names;

/** Tells the forms of a graph's file apart, and reads a list of edges or a matrix. */
record GraphFile(Sheet sheet, Nodes nodes, Entries entries, Consumer<String> warnings) {
  /**
   * A list has three columns at most, so only a file of so many rows can be mistaken for a matrix.
   */
  private static final int MOST_IN_DOUBT = 4;

  void read() {
    List<String> first = sheet.filled(0);
    int source = Sheet.column(first, Sheet.SOURCE);
    int target = Sheet.column(first, Sheet.TARGET);
    if (MatrixMarket.recognises(sheet)) {
      new MatrixMarket(sheet, nodes, entries).read();
    } else if (source >= 0 && target >= 0) {
      headedList(first, source, target);
    } else if (AdjacencyList.recognises(sheet)) {
      new AdjacencyList(sheet, nodes, entries, warnings).read();
    } else if (AdjacencyList.isLikely(sheet)) {
      throw sheet.fault(
          0,
          "each row could be a node with its neighbours."
              + AdjacencyList.REMEDY
              + " If not, put a header above it that names the columns.");
    } else if (isMatrix()) {
      requireNoList();
      matrix();
    } else if (width() == 2 || width() == 3) {
      plainList(first);
    } else {
      int widest =
          IntStream.range(0, sheet.rows())
              .filter(row -> sheet.cells(row).size() != sheet.cells(0).size())
              .findFirst()
              .orElse(0);
      throw sheet.fault(
          widest,
          "with "
              + sheet.rows()
              + " rows, and "
              + sheet.cells(widest).size()
              + " cells in this one, the file is no square matrix, and no header names the columns"
              + " source and target. Mend the matrix, or add the header."
              + AdjacencyList.REMEDY);
    }
    sheet.doubt().ifPresent(warnings);
  }

  /** The most cells that one of the first rows fills. */
  private int width() {
    return IntStream.range(0, Math.min(sheet.rows(), 1000))
        .map(row -> sheet.filled(row).size())
        .max()
        .orElseThrow();
  }

  private boolean isNumeric(List<String> cells, int from) {
    return cells.stream()
        .skip(from)
        .allMatch(cell -> cell.isEmpty() || sheet.parse(cell).isPresent());
  }

  /**
   * Whether the first row labels columns: with words, under an empty corner, or by counting them.
   */
  private boolean hasColumnLabels() {
    List<String> first = sheet.filled(0);
    boolean counts =
        Stream.of(0, 1)
            .anyMatch(
                from ->
                    IntStream.range(0, first.size())
                        .allMatch(k -> first.get(k).equals(Integer.toString(from + k))));
    return !isNumeric(first, 1)
        || (counts && sheet.rows() == first.size() + 1)
        || (sheet.rows() == first.size()
            && sheet.rows() > 2
            && !first.get(1).isEmpty()
            && sheet.parse(first.get(0)).isEmpty()
            && IntStream.range(1, sheet.rows())
                .allMatch(row -> first.contains(sheet.cells(row).get(0))));
  }

  private int size() {
    return sheet.rows() - (hasColumnLabels() ? 1 : 0);
  }

  private boolean hasRowLabels() {
    return width() == size() + 1;
  }

  private boolean isMatrix() {
    int size = size();
    int top = sheet.rows() - size;
    boolean labelled =
        width() == size + 1 && (top == 1 || sheet.parse(sheet.cells(0).get(0)).isEmpty());
    boolean fits =
        width() == size
            || labelled
            || (width() < size && size > 3 && sheet.cells(top).size() == size);
    return size > 1
        && fits
        && (width() > 3
            || IntStream.range(top, sheet.rows())
                .allMatch(row -> isNumeric(sheet.filled(row), labelled ? 1 : 0)))
        && !(top == 1 && width() <= 3 && !labelled && Sheet.column(sheet.filled(0), "weight") >= 0);
  }

  /**
   * Refuses a small matrix of whole numbers that would make sense as a list too, and another graph.
   */
  private void requireNoList() {
    if (sheet.rows() > MOST_IN_DOUBT || !isListShaped()) {
      return;
    }
    List<List<Double>> rows = numbers();
    TreeSet<Double> ends =
        rows.stream()
            .flatMap(row -> row.stream().limit(2))
            .collect(Collectors.toCollection(TreeSet::new));
    boolean numbered = ends.first() <= 1 && ends.last() - ends.first() == ends.size() - 1;
    boolean loops =
        !hasColumnLabels()
            && IntStream.range(0, rows.size()).anyMatch(k -> rows.get(k).get(k) != 0);
    if ((numbered || loops) && !rows.equals(List.of(List.of(0.0, 1.0), List.of(1.0, 0.0)))) {
      throw sheet.fault(
          0,
          "this could be a matrix or a list of edges. For a list, put the header source,target"
              + (width() == 3 ? ",weight" : "")
              + " above it; for a matrix, put a name for each column there.");
    }
  }

  private List<List<Double>> numbers() {
    return IntStream.range(0, sheet.rows())
        .mapToObj(
            row ->
                sheet.filled(row).stream()
                    .map(cell -> sheet.parse(cell).orElse(Double.NaN))
                    .toList())
        .toList();
  }

  /** Whether each row joins two numbered nodes that differ, once, with a weight that is not 0. */
  private boolean isListShaped() {
    List<List<Double>> rows = numbers();
    return width() <= 3
        && rows.stream()
            .allMatch(
                row ->
                    row.size() == width()
                        && row.stream().limit(2).allMatch(end -> end >= 0 && end == Math.rint(end))
                        && !row.get(0).equals(row.get(1))
                        && (row.size() == 2 || row.get(2) != 0))
        && rows.stream().map(row -> row.subList(0, 2)).distinct().count() == rows.size();
  }

  private void headedList(List<String> header, int source, int target) {
    int weight = Sheet.column(header, "weight");
    int type = Sheet.column(header, "type");
    if (weight < 0) {
      sheet
          .unused(header, source, target, type)
          .map(text -> text + " With no column weight, each edge has the weight 1.")
          .ifPresent(warnings);
    }
    for (int row = 1; row < sheet.rows(); row++) {
      List<String> cells = sheet.under(header, row);
      edge(row, cells.get(source), cells.get(target), weight < 0 ? "1" : cells.get(weight));
      if (type >= 0 && cells.get(type).equalsIgnoreCase("undirected")) {
        edge(row, cells.get(target), cells.get(source), weight < 0 ? "1" : cells.get(weight));
      }
    }
  }

  private void plainList(List<String> first) {
    boolean numbered = sheet.rows() > 1 && isNumeric(sheet.filled(1), 0);
    boolean lone =
        sheet.rows() > 2
            && IntStream.range(1, sheet.rows())
                .noneMatch(
                    row ->
                        !Collections.disjoint(
                            sheet.filled(row), first.subList(0, Math.min(2, first.size()))));
    if ((!isNumeric(first, 0) && (numbered || lone)) || !isNumeric(first, 2)) {
      throw sheet.fault(
          0,
          "this looks like a header, but does not name the columns source and target. Rename them,"
              + " or put that header above it.");
    }
    if (sheet.rows() <= MOST_IN_DOUBT && numbered && !isListShaped()) {
      throw sheet.fault(
          0,
          "this is no square matrix, and an odd list of edges. Mend the matrix, or put the header"
              + " source,target,weight above it.");
    }
    requireNoHiddenHeader(first);
    List<String> header = Collections.nCopies(width(), "");
    for (int row = 0; row < sheet.rows(); row++) {
      List<String> cells = sheet.under(header, row);
      if (cells.contains("")) {
        throw sheet.fault(
            row, "a node or the weight is missing. Fill the row." + AdjacencyList.REMEDY);
      }
      edge(row, cells.get(0), cells.get(1), cells.size() < 3 ? "1" : cells.get(2));
    }
    warnings.accept(
        sheet.place(0)
            + ": with no header, each row is read as an edge by which the first node drives the"
            + " second, and not back.");
  }

  /** A list without a header may have one after all, in a comment or as the numbers of columns. */
  private void requireNoHiddenHeader(List<String> first) {
    for (String comment : sheet.preamble()) {
      List<String> words = Sheet.words(comment.replaceAll("\\W+", " "));
      int source = Sheet.column(words, Sheet.SOURCE);
      int target = Sheet.column(words, Sheet.TARGET);
      int weight = Sheet.column(words, "weight");
      if (target >= 0
          && source >= 0
          && (target < source || (weight >= 0 && weight == source - 1))) {
        throw sheet.fault(
            0,
            "the comment above, '"
                + Names.shortened(comment)
                + "', could be a header. Put one here with a name for each column, such as"
                + " source,target,weight.");
      }
    }
    if (sheet.rows() > 1 && first.equals(List.of("0", "1", "2").subList(0, width()))) {
      String doubt = "this row could be an edge, or the header that pandas gives unnamed columns.";
      if (!sheet.cells(1).get(0).matches("\\d+")) {
        throw sheet.fault(
            0, doubt + " Put the header source,target,weight above it, or in its place.");
      }
      if (!sheet.isSpaced()) {
        warnings.accept(sheet.place(0) + ": " + doubt + " It is read as an edge.");
      }
    }
  }

  private void edge(int row, String source, String target, String weight) {
    int from = nodes.index(source, sheet, row);
    entries.add(nodes.index(target, sheet, row), from, sheet.number(row, weight, "weight"));
    Graph.requireFew(entries.count());
  }

  private void matrix() {
    int size = size();
    int top = sheet.rows() - size;
    int left = hasRowLabels() ? 1 : 0;
    List<String> header = sheet.filled(0);
    if (top == 1 && header.size() < size) {
      throw sheet.fault(
          0, "there are " + header.size() + " names for " + size + " columns. Name each.");
    }
    List<String> across =
        top == 0 ? List.of() : header.subList(header.size() - size, header.size());
    List<String> down =
        IntStream.range(top, left == 0 ? 0 : sheet.rows())
            .mapToObj(row -> sheet.cells(row).get(0))
            .toList();
    // R calls the columns V1 or X1 where the rows have other names.
    boolean matched =
        !across.isEmpty()
            && !Collections.disjoint(new HashSet<>(down), across)
            && !IntStream.range(0, size)
                .allMatch(
                    k ->
                        across
                            .get(k)
                            .replaceAll("\\W", ".")
                            .replaceFirst("^X", "")
                            .equals(down.get(k).replaceAll("\\W", ".").replaceFirst("^X", "")));
    int[] rows =
        left == 1
            ? indices(down, k -> top + k)
            : top == 1 ? indices(across, k -> 0) : nodes.unnamed(size);
    if (matched) {
      Set<String> known = new HashSet<>(down);
      across.stream()
          .filter(name -> !known.contains(name))
          .findFirst()
          .ifPresent(
              name -> {
                throw sheet.fault(
                    0,
                    "unknown node '"
                        + Names.shortened(name)
                        + "': no row has that name. "
                        + Names.suggestion(name, down));
              });
    }
    int[] columns = matched ? indices(across, k -> 0) : rows;
    weights(rows, columns, top, left);
  }

  /** Reads the matrix whose first weight is in this row and column. */
  private void weights(int[] rows, int[] columns, int top, int left) {
    int size = rows.length;
    int blank = -1;
    for (int i = 0; i < size; i++) {
      Interruption.check();
      List<String> cells = sheet.cells(top + i);
      if (cells.size() < left + size) {
        throw sheet.fault(
            top + i,
            "this row has "
                + (cells.size() - left)
                + " weights, but the matrix has "
                + size
                + " rows. Make it square.");
      }
      for (int j = 0; j < size; j++) {
        if (blank < 0 && rows[i] != columns[j] && cells.get(left + j).isEmpty()) {
          blank = top + i;
          warnings.accept(sheet.place(blank) + ": a weight is empty. Each empty one is read as 0.");
        }
        double weight =
            cells.get(left + j).isEmpty()
                ? 0
                : sheet.number(top + i, cells.get(left + j), "weight");
        if (weight != 0) {
          entries.add(rows[i], columns[j], weight);
        }
      }
      Graph.requireFew(entries.count());
    }
  }

  private int[] indices(List<String> labels, IntUnaryOperator rowOf) {
    BitSet seen = new BitSet();
    int[] indices = new int[labels.size()];
    for (int k = 0; k < indices.length; k++) {
      indices[k] = nodes.index(labels.get(k), sheet, rowOf.applyAsInt(k));
      if (seen.get(indices[k])) {
        throw sheet.fault(
            rowOf.applyAsInt(k),
            "the node '" + Names.shortened(labels.get(k)) + "' is named twice. Rename one.");
      }
      seen.set(indices[k]);
    }
    return indices;
  }
}
