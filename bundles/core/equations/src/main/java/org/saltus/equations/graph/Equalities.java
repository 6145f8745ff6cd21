package org.saltus.equations.graph;

import java.util.BitSet;

/** Finds the switches for whose surface itself an expression has a branch. */
final class Equalities {
  private Equalities() {}

  /**
   * The sides that these nodes test with ==, or as in if(u > 0, a, if(u < 0, b, if(...))). The
   * value of a mere sign or step at zero is a convention, not a branch.
   */
  static BitSet of(Graph graph, int[] roots) {
    BitSet sides = new BitSet();
    graph.reach(roots, true).stream()
        .forEach(
            node -> {
              int tested =
                  graph.op(node) == Op.ZERO
                      ? bare(graph, graph.operand(node, 0))
                      : strictlyTested(graph, node);
              if (graph.op(tested) == Op.SIDE
                  && (graph.op(node) == Op.ZERO || hasThirdBranch(graph, node))) {
                sides.set(tested);
              }
            });
    return sides;
  }

  private static boolean hasThirdBranch(Graph graph, int select) {
    int otherwise = graph.operand(select, 2);
    return strictlyTested(graph, otherwise) == strictlyTested(graph, select)
        && graph.operand(otherwise, 0) != graph.operand(select, 0)
        && graph.op(graph.operand(otherwise, 2)) == Op.SELECT;
  }

  /** What a choice tests with a strict inequality; the node for 0 if it is no such choice. */
  private static int strictlyTested(Graph graph, int node) {
    return graph.op(node) == Op.SELECT && graph.op(graph.operand(node, 0)) == Op.POSITIVE
        ? bare(graph, graph.operand(graph.operand(node, 0), 0))
        : Graph.ZERO;
  }

  private static int bare(Graph graph, int node) {
    return graph.op(node) == Op.NEGATE || graph.op(node) == Op.SIGNUM
        ? bare(graph, graph.operand(node, 0))
        : node;
  }
}
