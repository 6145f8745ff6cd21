package org.saltus.equations.graph;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/**
 * What can be told of a graph from some of its inputs: which nodes have a known value, which are
 * affine in the variables, and which still affect a result.
 */
public final class NodeFacts {
  private static final int NONLINEAR = 2;

  private final Graph graph;

  /** NaN where the value is not known. */
  private final double[] known;

  private final int[] degree;

  /** Works through {@code nodes}, given the value of each that is known beforehand, or NaN. */
  public NodeFacts(Graph graph, int[] nodes, IntToDoubleFunction input) {
    this.graph = graph;
    int size = nodes.length == 0 ? 0 : nodes[nodes.length - 1] + 1;
    known = new double[size];
    degree = new int[size];
    for (int node : nodes) {
      Op op = graph.op(node);
      known[node] =
          switch (op) {
            case CONSTANT -> graph.value(node);
            case VARIABLE, PARAMETER, OPAQUE -> input.applyAsDouble(node);

            case SIDE -> side(node, input.applyAsDouble(node));
            default ->
                Double.isNaN(input.applyAsDouble(node))
                    ? computed(node, op)
                    : input.applyAsDouble(node);
          };
      degree[node] = Double.isNaN(known[node]) && graph.varies(node) ? degreeOf(node, op) : 0;
    }
  }

  /** The value of a node, or NaN if it is not known. */
  public double value(int node) {
    return known[node];
  }

  /** Which nodes are known, and which of those are 0. What plays a part turns on that alone. */
  public BitSet pattern() {
    BitSet pattern = new BitSet(2 * known.length);
    for (int node = 0; node < known.length; node++) {
      if (!Double.isNaN(known[node])) {
        pattern.set(2 * node + (known[node] == 0 ? 0 : 1));
      }
    }
    return pattern;
  }

  /** Whether the node is affine in the variables. */
  public boolean isAffine(int node) {
    return degree[node] < NONLINEAR;
  }

  /** The nodes that affect these roots: not the branches not taken, nor what a zero multiplies. */
  public BitSet live(int... roots) {
    BitSet live = new BitSet();
    for (int root : roots) {
      live.set(root);
    }
    for (int node = live.length() - 1; node >= 0; node = live.previousSetBit(node - 1)) {
      Op op = graph.op(node);
      if (op == Op.SIDE) {
        live.set(graph.operand(node, 0));
      } else if (op == Op.SELECT && !Double.isNaN(known[graph.operand(node, 0)])) {
        live.set(graph.operand(node, 0));
        live.set(taken(node));
      } else if (zeroFactor(node) >= 0) {
        live.set(zeroFactor(node));
      } else if (op == Op.SELECT && known[node] == 0) {
        live.set(graph.operand(node, 1));
        live.set(graph.operand(node, 2));
      } else {
        for (int k = 0; k < op.arity(); k++) {
          live.set(graph.operand(node, k));
        }
      }
    }
    return live;
  }

  private double side(int node, double given) {
    double function = known[graph.operand(node, 0)];
    return !Double.isNaN(given)
        ? given
        : graph.kind(node).counts() ? Math.floor(function) : Math.signum(function);
  }

  private double computed(int node, Op op) {
    double a = known[graph.operand(node, 0)];
    double b = op.arity() > 1 ? known[graph.operand(node, 1)] : 0;
    if (op == Op.SELECT) {
      return !Double.isNaN(a)
          ? known[taken(node)]
          : b == 0 && known[graph.operand(node, 2)] == 0 ? 0 : Double.NaN;
    }
    if (zeroFactor(node) >= 0) {
      return 0;
    }
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : op.apply(a, b, 0);
  }

  /** The operand that makes a product or quotient zero, or -1. */
  private int zeroFactor(int node) {
    Op op = graph.op(node);
    int factors = op == Op.MULTIPLY || op == Op.SCALE ? 2 : op == Op.DIVIDE ? 1 : 0;
    for (int k = 0; k < factors; k++) {
      if (known[graph.operand(node, k)] == 0) {
        return graph.operand(node, k);
      }
    }
    return -1;
  }

  /** The branch that a choice with a known condition takes. */
  public int taken(int select) {
    return graph.operand(select, known[graph.operand(select, 0)] != 0 ? 1 : 2);
  }

  private int degreeOf(int node, Op op) {
    if (op == Op.VARIABLE) {
      return 1;
    }
    int a = degree[graph.operand(node, 0)];
    int b = op.arity() > 1 ? degree[graph.operand(node, 1)] : 0;
    return switch (op) {
      case ADD, SUBTRACT, NEGATE, REMAINDER -> Math.max(a, b);
      case MULTIPLY, SCALE -> Math.min(NONLINEAR, a + b);
      case DIVIDE -> b == 0 ? a : NONLINEAR;
      case SELECT ->
          a > 0
              ? NONLINEAR
              : Double.isNaN(known[graph.operand(node, 0)])
                  ? Math.max(b, degree[graph.operand(node, 2)])
                  : degree[taken(node)];
      default -> a + b == 0 ? 0 : NONLINEAR;
    };
  }
}
