package org.saltus.equations.text;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;

/**
 * Finds the functions of t alone that come to a limit, as exp(-k*t) and a sigmoid of t do, by their
 * values on a ladder of times. Without a sine or a floor, such a function cannot come back. Hold
 * the graph's lock.
 */
final class SettlingInputs {
  /** The ladder's times are the powers of 2 from this to that. */
  private static final int LOWEST = -40;

  private static final int HIGHEST = 160;

  /**
   * An input has settled once it stays within this share of its swing, on at least so many rungs.
   */
  private static final double SETTLED = 2e-16;

  private static final int RUNGS = 8;

  /**
   * Within this share of its swing, it leads the trajectory to the same cycle as its limit does.
   */
  private static final double NEARLY = 1e-2;

  private final Graph graph;
  private final int[] nodes;
  private final DoubleFunction<NodeFacts> at;

  /** The times from which all such inputs are near their limits, and at them. */
  record Times(double nearly, double wholly) {
    static final Times NONE = new Times(0, 0);
  }

  /** For these nodes of a graph, with what is known of them at any time. */
  SettlingInputs(Graph graph, int[] nodes, DoubleFunction<NodeFacts> at) {
    this.graph = graph;
    this.nodes = nodes;
    this.at = at;
  }

  /** Adds the limit of each of some nodes that has one. */
  Times addLimits(IntPredicate candidate, Map<Integer, Double> limits) {
    int[] inputs = withoutWaves().stream().filter(candidate).toArray();
    double[][] values = new double[inputs.length][HIGHEST - LOWEST + 1];
    for (int rung = 0; rung <= HIGHEST - LOWEST && inputs.length > 0; rung++) {
      NodeFacts facts = at.apply(time(rung));
      for (int k = 0; k < inputs.length; k++) {
        values[k][rung] = facts.value(inputs[k]);
      }
    }
    Times times = Times.NONE;
    for (int k = 0; k < inputs.length; k++) {
      // A Hill function of t overflows long after it has settled.
      double[] own = values[k];
      int last =
          IntStream.range(0, own.length).filter(rung -> Double.isFinite(own[rung])).max().orElse(0);
      double swing = Arrays.stream(own).filter(Double::isFinite).map(Math::abs).max().orElse(0);
      int settled = within(own, last, SETTLED * swing);
      if (last - settled >= RUNGS) {
        limits.put(inputs[k], Math.abs(own[last]) < SETTLED * swing ? 0 : own[last]);
        times =
            new Times(
                Math.max(times.nearly(), time(within(own, last, NEARLY * swing))),
                Math.max(times.wholly(), time(settled)));
      }
    }
    return times;
  }

  private static double time(int rung) {
    return Math.scalb(1.0, LOWEST + rung);
  }

  /** The first rung from which the values stay this near to that of the last. */
  private static int within(double[] values, int last, double distance) {
    int rung = last;
    while (rung > 0 && Math.abs(values[rung - 1] - values[last]) <= distance) {
      rung--;
    }
    return rung;
  }

  /** The nodes that are not constant, and hold no periodic function. */
  private BitSet withoutWaves() {
    NodeFacts timeless = at.apply(Double.NaN);

    BitSet waves = new BitSet();
    BitSet plain = new BitSet();
    for (int node : nodes) {
      Op op = graph.op(node);
      if (Double.isNaN(timeless.value(node))) {
        boolean periodic =
            Set.of(Op.SIN, Op.COS, Op.TAN, Op.FLOOR).contains(op)
                || (op == Op.SIDE && graph.kind(node).counts());
        waves.set(
            node,
            periodic
                || IntStream.range(0, op == Op.SIDE ? 1 : op.arity())
                    .anyMatch(k -> waves.get(graph.operand(node, k))));
        plain.set(node, !waves.get(node));
      }
    }
    return plain;
  }
}
