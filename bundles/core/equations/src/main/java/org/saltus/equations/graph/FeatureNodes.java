package org.saltus.equations.graph;

import java.util.SortedMap;
import java.util.TreeMap;

/** The arguments of the functions from which narrow bumps are made, as SmoothMap.features asks. */
final class FeatureNodes {
  /** Lower powers are resolved by any integrator. */
  private static final double HIGH_POWER = 8;

  /** erf(u) is within exp(-40) of its limits once this many times u is beyond ±40. */
  private static final double ERF_STEEPNESS = 6.3;

  /**
   * A wave this many times as slow as a sine, and this high, lets a step move its angle by under 5.
   */
  private static final double SLOWER = 3;

  private static final double HEIGHT = 30;

  private FeatureNodes() {}

  /** The nodes that have a feature, each with the node that measures the way through it. */
  static SortedMap<Integer, Integer> among(Graph graph, int[] nodes) {
    SortedMap<Integer, Integer> features = new TreeMap<>();
    for (int node : nodes) {
      int feature = of(graph, node);
      if (feature != Graph.ZERO) {
        features.put(node, feature);
      }
    }
    // A steep function of a sine has a bump in every turn, which samples whole turns apart would
    // miss.
    graph.reach(features.values().stream().mapToInt(Integer::intValue).toArray(), false).stream()
        .filter(
            node -> graph.varies(node) && (graph.op(node) == Op.SIN || graph.op(node) == Op.COS))
        .forEach(
            node ->
                features.put(
                    node,
                    graph.apply(
                        Op.MULTIPLY,
                        graph.constant(HEIGHT),
                        graph.apply(
                            Op.SIN,
                            graph.apply(
                                Op.DIVIDE, graph.operand(node, 0), graph.constant(SLOWER))))));
    return features;
  }

  /** The node that measures the way through this one's feature; the node for 0 if it has none. */
  private static int of(Graph graph, int node) {
    Op op = graph.op(node);
    if (!graph.varies(node) || op.arity() == 0) {
      return Graph.ZERO;
    }
    int u = graph.operand(node, 0);
    int v = graph.operand(node, 1);
    return switch (op) {
      case EXP, EXPM1, LOGISTIC, BERNOULLI, COSH, SINH -> u;
      case TANH -> graph.apply(Op.ADD, u, u);
      case ERF, ERFC -> graph.apply(Op.MULTIPLY, graph.constant(ERF_STEEPNESS), u);
      case ATAN -> logarithm(graph, graph.apply(Op.ADD, Graph.ONE, graph.apply(Op.MULTIPLY, u, u)));
      case DIVIDE -> graph.varies(v) ? logarithm(graph, v) : Graph.ZERO;
      case POWER -> power(graph, u, v);
      default -> Graph.ZERO;
    };
  }

  private static int logarithm(Graph graph, int u) {
    return graph.apply(Op.LOG, u);
  }

  /** The logarithm of the power itself, unless the exponent is small and positive. */
  private static int power(Graph graph, int base, int exponent) {
    int tame =
        graph.apply(
            Op.POSITIVE,
            graph.apply(
                Op.MULTIPLY,
                exponent,
                graph.apply(Op.SUBTRACT, graph.constant(HIGH_POWER), exponent)));
    int logarithm =
        graph.apply(
            Op.MULTIPLY,
            graph.apply(Op.MULTIPLY, graph.constant(0.5), exponent),
            logarithm(graph, graph.apply(Op.MULTIPLY, base, base)));
    return graph.varies(exponent) ? logarithm : graph.select(tame, Graph.ZERO, logarithm);
  }

  /**
   * Whether a feature can be left out in a mode: a divisor that is affine has no narrow minimum.
   */
  static boolean isPlain(Graph graph, int node, NodeFacts facts) {
    return facts.isAffine(graph.op(node) == Op.DIVIDE ? graph.operand(node, 1) : node);
  }
}
