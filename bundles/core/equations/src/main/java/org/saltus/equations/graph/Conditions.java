package org.saltus.equations.graph;

import org.saltus.model.Switch;

/** Builds steps, kinks and logic from the sides of switching functions. */
public final class Conditions {
  private final Graph graph;

  /** Builds in this graph. */
  public Conditions(Graph graph) {
    this.graph = graph;
  }

  /** The sign of u. It is a switch only if u varies, and u and -u share one. */
  public int sign(int u) {
    if (!graph.varies(u)) {
      return graph.apply(Op.SIGNUM, u);
    }
    int opposite =
        graph.op(u) == Op.NEGATE
            ? graph.operand(u, 0)
            : graph.op(u) == Op.SUBTRACT
                ? graph.apply(Op.SUBTRACT, graph.operand(u, 1), graph.operand(u, 0))
                : u;
    if (graph.op(u) == Op.NEGATE || (opposite != u && graph.hasSign(opposite))) {
      return graph.apply(Op.NEGATE, sign(opposite));
    }
    return graph.side(u, Switch.Kind.SIGN, 0);
  }

  /** The floor of u. */
  public int floor(int u) {
    return graph.varies(u) ? graph.side(u, Switch.Kind.FLOOR, 0) : graph.apply(Op.FLOOR, u);
  }

  /** 1 where u is not negative, else 0. */
  public int step(int u) {
    return graph.apply(Op.NOT_NEGATIVE, sign(u));
  }

  /** The sign of a - b. */
  public int compare(int a, int b) {
    return sign(graph.apply(Op.SUBTRACT, a, b));
  }

  /** The larger of the two or, if {@code larger} is false, the smaller. */
  public int extreme(int a, int b, boolean larger) {
    int firstIsLarger = graph.apply(Op.NOT_NEGATIVE, compare(a, b));
    return larger ? graph.select(firstIsLarger, a, b) : graph.select(firstIsLarger, b, a);
  }

  /** 1 where u is zero, else 0. */
  public int not(int u) {
    return graph.apply(Op.ZERO, graph.varies(u) ? sign(u) : u);
  }

  /** 0 where u is zero, else 1. */
  public int truth(int u) {
    return graph.op(u).isIndicator() ? u : not(not(u));
  }
}
