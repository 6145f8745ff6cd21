package org.saltus.network.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Names;

/**
 * The nodes of a graph in their order: those that a file lists, or else those that are mentioned.
 */
final class Nodes {
  static final int MOST = 100_000;

  private final Map<String, Integer> indices = new LinkedHashMap<>();
  private final Map<Integer, Double> phases = new HashMap<>();
  private final Map<Integer, Double> detunings = new HashMap<>();
  private final @Nullable Sheet listed;

  Nodes(@Nullable Sheet sheet, Consumer<String> warnings) {
    listed = sheet;
    if (sheet == null) {
      return;
    }
    List<String> header = sheet.filled(0);
    int node = Sheet.column(header, Sheet.NODE);
    int phase = Sheet.column(header, "phase");
    int detuning = Sheet.column(header, "detuning");
    if (node < 0) {
      throw sheet.fault(
          0, "no column is called node. Begin with a header, such as node,phase,detuning.");
    }
    sheet.unused(header, node, phase, detuning).ifPresent(warnings);
    requireFew(sheet.rows() - 1L);
    for (int row = 1; row < sheet.rows(); row++) {
      List<String> cells = sheet.under(header, row);
      String name = Sheet.node(cells.get(node));
      if (name.isEmpty() || indices.putIfAbsent(name, row - 1) != null) {
        throw sheet.fault(
            row,
            name.isEmpty()
                ? "this row names no node. Name it."
                : "the node '" + Names.shortened(name) + "' is listed twice. Keep one row.");
      }
      if (phase >= 0 && !cells.get(phase).isEmpty()) {
        phases.put(row - 1, sheet.number(row, cells.get(phase), "phase"));
      }
      if (detuning >= 0 && !cells.get(detuning).isEmpty()) {
        detunings.put(row - 1, sheet.number(row, cells.get(detuning), "detuning"));
      }
    }
    sheet.doubt().ifPresent(warnings);
    if (phases.values().stream().anyMatch(value -> Math.abs(value) > 1)) {
      warnings.accept(
          sheet.place(0)
              + ": some phases are beyond 1. They are read as cycles, not as radians or degrees.");
    }
  }

  static void requireFew(long nodes) {
    if (nodes > MOST) {
      throw new SaltusException(
          Reason.LIMIT, "The graph has more than 100,000 nodes, which is the limit.");
    }
  }

  /** The index of a node that a row of a graph's file mentions. */
  int index(String cell, Sheet sheet, int row) {
    String name = Sheet.node(cell);
    Integer known = indices.get(name);
    if (known != null) {
      return known;
    }
    if (name.isEmpty()) {
      throw sheet.fault(row, "a node's name is missing. An edge needs a source and a target.");
    }
    if (name.equals("#") || name.contains(" # ")) {
      throw sheet.fault(
          row, "the # here could begin a comment. Put comments on lines of their own.");
    }
    if (listed != null) {
      throw sheet.fault(
          row,
          "unknown node '"
              + Names.shortened(name)
              + "': --nodes does not list it. "
              + Names.suggestion(name, indices.keySet()));
    }
    requireFew(indices.size() + 1L);
    indices.put(name, indices.size());
    return indices.size() - 1;
  }

  /**
   * The indices of so many nodes that the graph does not name. Listed ones that are numbered from 0
   * or 1 go by their numbers, and others in their order.
   */
  int[] unnamed(int count) {
    if (listed == null) {
      IntStream.range(0, count).forEach(k -> indices.put(Integer.toString(k + 1), k));
    } else if (indices.size() != count) {
      throw listed.fault(
          listed.rows() - 1,
          "this lists "
              + indices.size()
              + " nodes, but the graph has "
              + count
              + ". List each once.");
    }
    int first = indices.containsKey("0") ? 0 : 1;
    int[] numbered =
        IntStream.range(first, first + count)
            .map(k -> indices.getOrDefault(Integer.toString(k), -1))
            .toArray();
    return Arrays.stream(numbered).allMatch(index -> index >= 0)
        ? numbered
        : IntStream.range(0, count).toArray();
  }

  List<String> names() {
    return List.copyOf(indices.keySet());
  }

  /** The start: random where none is given, and the same every time. */
  double[] phases() {
    double[] random = new SplittableRandom(1).doubles(indices.size()).toArray();
    Arrays.setAll(random, k -> phases.getOrDefault(k, random[k]));
    return random;
  }

  double[] detunings() {
    return IntStream.range(0, indices.size())
        .mapToDouble(k -> detunings.getOrDefault(k, 0.0))
        .toArray();
  }
}
