package org.saltus.equations.text;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Roots;

/**
 * Finds the functions of t alone that come to a limit, as exp(-k*t) and a sigmoid of t do, by their
 * values on a ladder of times. A narrow pulse could hide between two rungs, but only where a part
 * of its expression changes sign or turns, so the rungs close in on each such time. Hold the
 * graph's lock.
 */
final class SettlingInputs {
  /** The ladder's times are the powers of 2 from this to that. */
  private static final int LOWEST = -40;

  private static final int HIGHEST = 160;

  /**
   * An input has settled once it stays within this share of its swing, for so many times as long.
   */
  private static final double SETTLED = 2e-16;

  private static final double LASTING = 256;

  /**
   * Within this share of its swing, it leads the trajectory to the same cycle as its limit does.
   */
  private static final double NEARLY = 1e-2;

  /** Rungs close in on a time by halving their distance this often, which is down to rounding. */
  private static final int HALVINGS = 50;

  /** A turn by less than this share of the value is rounding. */
  private static final double TURN = 1e-9;

  /** With more such times than this, no input is taken to settle. */
  private static final int MOST_LANDMARKS = 200;

  private final Graph graph;
  private final int[] nodes;
  private final DoubleFunction<NodeFacts> at;

  /**
   * The times from which all such inputs are near their limits, and at them.
   *
   * @param nearly near enough to lead to the same cycle
   * @param wholly to rounding
   * @param exactly a time at which those that vanish are exactly 0, if there is one; else wholly. A
   *     source that is merely tiny would hide a conserved total
   */
  record Times(double nearly, double wholly, double exactly) {
    static final Times NONE = new Times(0, 0, 0);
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
    double[] times = inputs.length == 0 ? new double[0] : ladder(inputs);
    double[][] values = Matrices.transpose(values(inputs, times));
    Map<Integer, Double> found = new HashMap<>();
    int nearly = 0;
    int wholly = 0;
    for (int k = 0; k < values.length; k++) {
      // A Hill function of t overflows long after it has settled.
      double[] own = values[k];
      int last =
          IntStream.range(0, own.length).filter(rung -> Double.isFinite(own[rung])).max().orElse(0);
      double swing = Arrays.stream(own).filter(Double::isFinite).map(Math::abs).max().orElse(0);
      int settled = within(own, last, SETTLED * swing);
      if (times[last] >= LASTING * times[settled]) {
        found.put(k, Math.abs(own[last]) < SETTLED * swing ? 0 : own[last]);
        nearly = Math.max(nearly, within(own, last, NEARLY * swing));
        wholly = Math.max(wholly, settled);
      }
    }
    found.forEach((k, limit) -> limits.put(inputs[k], limit));
    IntPredicate exact =
        rung ->
            found.entrySet().stream()
                .allMatch(each -> values[each.getKey()][rung] == each.getValue());
    return found.isEmpty()
        ? Times.NONE
        : new Times(
            times[nearly],
            times[wholly],
            times[IntStream.range(wholly, times.length).filter(exact).findFirst().orElse(wholly)]);
  }

  private double[][] values(int[] wanted, double[] times) {
    return Arrays.stream(times)
        .mapToObj(at)
        .map(facts -> Arrays.stream(wanted).mapToDouble(facts::value).toArray())
        .toArray(double[][]::new);
  }

  /** The rising times at which to look at these inputs; none if they are too intricate. */
  private double[] ladder(int[] inputs) {
    double[] powers =
        IntStream.rangeClosed(LOWEST, HIGHEST).mapToDouble(k -> Math.scalb(1.0, k)).toArray();
    int[] parts = graph.reach(inputs, true).stream().toArray();
    double[][] values = Matrices.transpose(values(parts, powers));
    Set<Double> landmarks = new HashSet<>();
    for (int k = 0; k < parts.length; k++) {
      int part = parts[k];
      DoubleUnaryOperator value = time -> at.apply(time).value(part);
      double[] own = values[k];
      for (int r = 1; r + 1 < powers.length && landmarks.size() <= MOST_LANDMARKS; r++) {
        double before = own[r] - own[r - 1];
        double after = own[r + 1] - own[r];
        if (own[r - 1] != 0 && Math.signum(own[r - 1]) * Math.signum(own[r]) <= 0) {
          landmarks.add(Roots.between(value, powers[r - 1], powers[r]));
        } else if (before * after < 0
            && Math.min(Math.abs(before), Math.abs(after)) > TURN * Math.abs(own[r])) {
          landmarks.add(
              peak(
                  time -> Math.signum(before) * value.applyAsDouble(time),
                  powers[r - 1],
                  powers[r + 1]));
        }
      }
    }
    DoubleStream.Builder times = DoubleStream.builder();
    for (double landmark : landmarks) {
      for (int k = 1; k <= HALVINGS; k++) {
        times.add(landmark - Math.scalb(landmark, -k)).add(landmark + Math.scalb(landmark, -k));
      }
    }
    return landmarks.size() > MOST_LANDMARKS
        ? new double[0]
        : DoubleStream.concat(Arrays.stream(powers), times.build()).sorted().distinct().toArray();
  }

  private static double peak(DoubleUnaryOperator function, double from, double to) {
    return Roots.least(time -> -function.applyAsDouble(time), from, to);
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
