package org.saltus.network.graph;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Reads NetworkX's adjacency list, in which each row has a node and then those that it drives. */
record AdjacencyList(Sheet sheet, Nodes nodes, Entries entries, Consumer<String> warnings) {
  static final String REMEDY = " If it is an adjacency list, end its name in .adjlist.";

  /** NetworkX puts the time above an adjacency list, and nothing above a list of edges. */
  static boolean recognises(Sheet sheet) {
    return sheet.extension().endsWith("adjlist")
        || sheet.preamble().stream().anyMatch(line -> line.matches("# GMT \\w{3} \\w{3} .*"));
  }

  /** Whether the rows, read so, return every edge, as a matrix or a list would only by chance. */
  static boolean isLikely(Sheet sheet) {
    Map<String, Set<String>> neighbours = new HashMap<>();
    for (int row = 0; row < sheet.rows(); row++) {
      List<String> cells = sheet.filled(row);
      if (new HashSet<>(cells).size() < cells.size()
          || neighbours.put(cells.get(0), new HashSet<>(cells.subList(1, cells.size()))) != null) {
        return false;
      }
    }
    return neighbours.values().stream().anyMatch(others -> others.size() > 1)
        && neighbours.entrySet().stream()
            .allMatch(
                node ->
                    node.getValue().stream()
                        .allMatch(
                            other ->
                                neighbours.getOrDefault(other, Set.of()).contains(node.getKey())));
  }

  void read() {
    for (int row = 0; row < sheet.rows(); row++) {
      if (sheet.hasAttributes(row)) {
        throw sheet.fault(
            row,
            "this is NetworkX's multiline adjacency list, which Saltus does not read. Save the"
                + " graph with write_edgelist.");
      }
      nodes.index(sheet.cells(row).get(0), sheet, row);
    }
    for (int row = 0; row < sheet.rows(); row++) {
      List<String> cells = sheet.filled(row);
      int source = nodes.index(cells.get(0), sheet, row);
      for (String target : cells.subList(1, cells.size())) {
        entries.add(nodes.index(target, sheet, row), source, 1);
      }
      Graph.requireFew(entries.count());
    }
    if (!isLikely(sheet)) {
      warnings.accept(
          sheet.place(0)
              + ": in this adjacency list the first node of a row drives the others, and not back."
              + " For an undirected graph G, save G.to_directed().");
    }
  }
}
