package org.saltus.equations.graph;

import java.util.OptionalInt;
import java.util.Set;

/**
 * Builds the functions whose branch points or poles hide a kink or a jump, as sqrt(u^2) and
 * atan(tan(u)) do, with a switch there. Each side goes on smoothly past it.
 */
public final class HiddenSwitches {
  /** Sums and products are looked into no further than this; a hidden jump is near the top. */
  private static final int DEEPEST = 6;

  private final Graph graph;
  private final Conditions conditions;

  /** A node as a quotient, whose denominator is 1 unless it can make a pole. */
  private record Fraction(int above, int below) {}

  /** Builds in this graph. */
  public HiddenSwitches(Graph graph) {
    this.graph = graph;
    conditions = new Conditions(graph);
  }

  /** The absolute value. */
  public int abs(int u) {
    return graph.select(conditions.step(u), u, negate(u));
  }

  /** The square root of a square, or of a constant times one; empty if the node is neither. */
  public OptionalInt rootOfSquare(int u) {
    Op op = graph.op(u);
    if (!graph.varies(u) || (op != Op.MULTIPLY && op != Op.DIVIDE)) {
      return OptionalInt.empty();
    }
    int a = graph.operand(u, 0);
    int b = graph.operand(u, 1);
    if (op == Op.MULTIPLY && a == b) {
      return OptionalInt.of(abs(a));
    }
    int constant = graph.varies(b) ? a : b;
    if (graph.varies(constant) || (op == Op.DIVIDE && constant == a)) {
      return OptionalInt.empty();
    }
    return rootOfSquare(constant == a ? b : a).stream()
        .map(root -> graph.apply(op, root, graph.apply(Op.SQRT, constant)))
        .findFirst();
  }

  /** The u of which this node is the absolute value, if u varies. */
  OptionalInt insideAbs(int node) {
    if (graph.op(node) != Op.SELECT) {
      return OptionalInt.empty();
    }
    int u = graph.operand(node, 1);
    return graph.varies(u) && graph.operand(node, 2) == negate(u) && node == abs(u)
        ? OptionalInt.of(u)
        : OptionalInt.empty();
  }

  /** The arctangent, which jumps by π where its argument has a pole. */
  public int atan(int u) {
    if (graph.varies(u) && graph.op(u) == Op.TAN) {
      return sawtooth(graph.operand(u, 0), Math.PI);
    }
    Fraction fraction = fraction(u, DEEPEST);
    if (!graph.varies(fraction.below())) {
      return graph.apply(Op.ATAN, u);
    }
    return graph.select(
        conditions.step(fraction.below()),
        graph.apply(Op.ATAN2, fraction.above(), fraction.below()),
        graph.apply(Op.ATAN2, negate(fraction.above()), negate(fraction.below())));
  }

  /** The arccosine, which makes a triangle wave of a cosine. */
  public int acos(int u) {
    return graph.varies(u) && graph.op(u) == Op.COS
        ? abs(sawtooth(graph.operand(u, 0), 2 * Math.PI))
        : graph.apply(Op.ACOS, u);
  }

  /** The arcsine, which makes one of a sine. */
  public int asin(int u) {
    if (!graph.varies(u) || graph.op(u) != Op.SIN) {
      return graph.apply(Op.ASIN, u);
    }
    int quarter = graph.constant(Math.PI / 2);
    return graph.apply(
        Op.SUBTRACT,
        quarter,
        abs(sawtooth(graph.apply(Op.SUBTRACT, graph.operand(u, 0), quarter), 2 * Math.PI)));
  }

  /** u, less the nearest multiple of a period. */
  private int sawtooth(int u, double period) {
    int turns =
        conditions.floor(
            graph.apply(
                Op.ADD, graph.apply(Op.DIVIDE, u, graph.constant(period)), graph.constant(0.5)));
    return graph.apply(Op.SUBTRACT, u, times(graph.constant(period), turns));
  }

  private Fraction fraction(int node, int depth) {
    Op op = depth > 0 && graph.varies(node) ? graph.op(node) : Op.VARIABLE;
    if (op == Op.TAN) {
      return new Fraction(
          graph.apply(Op.SIN, graph.operand(node, 0)), graph.apply(Op.COS, graph.operand(node, 0)));
    }
    if (!Set.of(Op.NEGATE, Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE).contains(op)) {
      return new Fraction(node, Graph.ONE);
    }
    Fraction a = fraction(graph.operand(node, 0), depth - 1);
    if (op == Op.NEGATE) {
      return new Fraction(negate(a.above()), a.below());
    }
    Fraction b = fraction(graph.operand(node, 1), depth - 1);
    if (op == Op.DIVIDE && !graph.varies(graph.operand(node, 1))) {
      return new Fraction(graph.apply(op, a.above(), graph.operand(node, 1)), a.below());
    }
    return switch (op) {
      case MULTIPLY -> new Fraction(times(a.above(), b.above()), times(a.below(), b.below()));
      case DIVIDE -> new Fraction(times(a.above(), b.below()), times(a.below(), b.above()));
      default ->
          a.below() == b.below()
              ? new Fraction(graph.apply(op, a.above(), b.above()), a.below())
              : new Fraction(
                  graph.apply(op, times(a.above(), b.below()), times(b.above(), a.below())),
                  times(a.below(), b.below()));
    };
  }

  private int times(int a, int b) {
    return graph.apply(Op.MULTIPLY, a, b);
  }

  private int negate(int u) {
    return graph.apply(Op.NEGATE, u);
  }
}
