package org.saltus.numerics;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;

/** The parts that a graph falls into. */
public final class Components {
  private Components() {}

  /** The sets of nodes that all act on each other, by Kosaraju's two searches. */
  public static List<int[]> strong(SparseMatrix weights) {
    List<Integer> finished = new ArrayList<>();
    search(List.of(weights), IntStream.range(0, weights.rows()).toArray())
        .forEach(tree -> Arrays.stream(tree).forEach(finished::add));
    Collections.reverse(finished);
    return search(
        List.of(weights.transposed(1)), finished.stream().mapToInt(Integer::intValue).toArray());
  }

  /** The sets of nodes that edges of either direction join. */
  public static List<int[]> joined(SparseMatrix weights) {
    return search(
        List.of(weights, weights.transposed(1)), IntStream.range(0, weights.rows()).toArray());
  }

  /** The trees of a search in depth from these roots, each with its nodes as they were finished. */
  private static List<int[]> search(List<SparseMatrix> graphs, int[] roots) {
    int[][] tried = new int[graphs.size()][roots.length];
    BitSet seen = new BitSet();
    List<int[]> trees = new ArrayList<>();
    Deque<Integer> path = new ArrayDeque<>();
    for (int root : roots) {
      if (seen.get(root)) {
        continue;
      }
      IntStream.Builder tree = IntStream.builder();
      seen.set(root);
      for (path.push(root); !path.isEmpty(); ) {
        int node = path.element();
        int next = -1;
        for (int g = 0; g < graphs.size() && next < 0; g++) {
          int edge = graphs.get(g).start(node) + tried[g][node];
          if (edge < graphs.get(g).start(node + 1)) {
            next = graphs.get(g).column(edge);
            tried[g][node]++;
          }
        }
        if (next < 0) {
          tree.add(path.pop());
        } else if (!seen.get(next)) {
          seen.set(next);
          path.push(next);
        }
      }
      trees.add(tree.build().toArray());
    }
    return trees;
  }
}
