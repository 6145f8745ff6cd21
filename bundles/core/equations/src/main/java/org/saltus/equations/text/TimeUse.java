package org.saltus.equations.text;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.GraphFormula;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;

/**
 * Works out how the equations use t in the long run. Each node is then a slope times t, plus
 * something periodic; a step in t alone, or an input that settles, has its final value; and a
 * stamp, which resets set to t, rises with it. Hold the graph's lock.
 */
final class TimeUse {
  /** Slopes and ratios of periods that agree this well are equal. */
  private static final double EQUAL = 1e-12;

  /** Two periods have a common one if it is at most this many times the longer. */
  private static final int MOST_MULTIPLE = 64;

  /** Each pass settles the steps that are nested one deeper. */
  private static final int MOST_PASSES = 100;

  private final Dynamics dynamics;
  private final GraphFormula formula;
  private final Graph graph;
  private final double[] parameters;
  private final int[] nodes;
  private final BitSet live;
  private final BitSet stamps = new BitSet();

  /** For each stamp, how much it rises in a unit of time: 1 unless it counts events. */
  private final Map<Integer, Double> rates = new HashMap<>();

  private final double during;
  private final Map<Integer, Double> finals = new HashMap<>();
  private final double[] slope;

  /** For each node its period: 0 if it needs none, and NaN if it depends on t in another way. */
  private final double[] period;

  private NodeFacts late;
  private double end = Double.NEGATIVE_INFINITY;
  private double next = Double.POSITIVE_INFINITY;
  private SettlingInputs.Times settling = SettlingInputs.Times.NONE;

  /**
   * The use of t once the steps up to a time are over, which may be all of them.
   *
   * @param parameters the parameters, and then any discrete state that is known to stay, or NaN
   */
  TimeUse(Dynamics dynamics, GraphFormula formula, double[] parameters, double during) {
    this.during = during;
    this.dynamics = dynamics;
    this.formula = formula;
    this.parameters = parameters;
    graph = dynamics.graph();
    nodes = formula.nodes();
    late = formula.given(parameters, node -> Double.NaN);
    live = dynamics.live(late);
    slope = new double[graph.size()];
    period = new double[graph.size()];
    settle();
    findStamps(false);
    if (Double.isNaN(period())) {
      BitSet plain = (BitSet) stamps.clone();
      findStamps(true);
      if (Double.isNaN(period()) || !areCountsOnlyCompared()) {
        stamps.and(plain);
        rates.clear();
        settle();
      }
    }
    if (Double.isNaN(period()) && during == Double.POSITIVE_INFINITY) {
      settling =
          new SettlingInputs(graph, nodes, this::at)
              .addLimits(node -> Double.isNaN(period[node]) && live.get(node), finals);
      settle();
    }
  }

  /** What is known at a time, once the steps have their final values. */
  private NodeFacts at(double time) {
    return formula.given(
        parameters,
        node -> dynamics.lowering().times.get(node) ? time : finals.getOrDefault(node, Double.NaN));
  }

  /** The time of the first step that is not over; infinity if there is none. */
  double next() {
    return next;
  }

  /** When the inputs that settle have done so. */
  SettlingInputs.Times settling() {
    return settling;
  }

  /** How much a stamp rises in a unit of time. */
  double rate(int stamp) {
    return rates.getOrDefault(stamp, 1.0);
  }

  /**
   * The least period with which all that is left repeats: as {@link #period}, or a fraction of
   * that.
   */
  double leastPeriod() {
    double common = period();
    return common > 0 && stamps.isEmpty()
        ? new LeastPeriod(graph, dynamics.live(late), dynamics.roots(), late, this::at).of(common)
        : common;
  }

  /** The time of the last step; minus infinity if there is none. */
  double end() {
    return end;
  }

  /** The indices of the resets that only the protocol fires. */
  List<Integer> spentResets() {
    return IntStream.range(0, dynamics.resets().size())
        .filter(r -> !Double.isNaN(late.value(dynamics.resets().get(r).trigger())))
        .boxed()
        .toList();
  }

  /** The leaves of the stamps. */
  BitSet stamps() {
    return stamps;
  }

  /**
   * The period of what is left after the last step: 0 if that is free of t, and NaN if it has none.
   */
  double period() {
    double common = 0;
    for (int root :
        IntStream.concat(IntStream.of(dynamics.field()), IntStream.of(dynamics.watched()))
            .toArray()) {
      common = slope[root] == 0 ? common(common, period[root]) : Double.NaN;
    }
    for (Dynamics.Reset reset : dynamics.firing(late)) {
      common = common(common, period[reset.guard()]);
      for (Map.Entry<Integer, Integer> set : reset.values().entrySet()) {
        common =
            Math.abs(slope[set.getValue()] - slope[set.getKey()]) <= EQUAL * slope[set.getKey()]
                ? common(common, period[set.getValue()])
                : Double.NaN;
      }
    }
    return common;
  }

  /**
   * Adds what only resets change, to t or to another stamp; or, if {@code ahead}, by adding to it,
   * as to the time of the next pulse.
   */
  private void findStamps(boolean ahead) {
    for (int before = -1; stamps.cardinality() != before; settle()) {
      before = stamps.cardinality();
      for (Dynamics.Reset reset : dynamics.resets()) {
        reset
            .values()
            .forEach(
                (leaf, value) -> {
                  boolean still =
                      graph.op(leaf) == Op.PARAMETER
                          || late.value(dynamics.field()[graph.operand(leaf, 0)]) == 0;
                  boolean adds =
                      graph.op(value) == Op.ADD
                          && (graph.operand(value, 0) == leaf || graph.operand(value, 1) == leaf);
                  if (still && (Math.abs(slope[value] - 1) <= EQUAL || (ahead && adds))) {
                    stamps.set(leaf);
                    if (ahead && adds) {
                      rates.computeIfAbsent(leaf, this::countingRate);
                    }
                  }
                });
      }
    }
  }

  /**
   * The rate at which a count must rise to keep level with t in a comparison, as n in t >= n*tau.
   */
  private double countingRate(int leaf) {
    IntFunction<NodeFacts> raised =
        which ->
            new NodeFacts(
                graph,
                nodes,
                node -> {
                  boolean time = dynamics.lowering().times.get(node);
                  if (time || node == leaf) {
                    return which == (time ? 1 : 2) ? 1 : 0;
                  }
                  return graph.op(node) == Op.PARAMETER ? late.value(node) : Double.NaN;
                });
    NodeFacts[] facts = IntStream.range(0, 3).mapToObj(raised).toArray(NodeFacts[]::new);
    return IntStream.of(nodes)
        .filter(
            node -> live.get(node) && (graph.op(node) == Op.SIDE || graph.op(node) == Op.SIGNUM))
        .map(node -> graph.operand(node, 0))
        .mapToDouble(
            u -> -(facts[1].value(u) - facts[0].value(u)) / (facts[2].value(u) - facts[0].value(u)))
        .filter(rate -> rate > 0 && Double.isFinite(rate))
        .findFirst()
        .orElse(1);
  }

  /**
   * A count that is worked out from t is not exactly whole, so no floor or sine may be taken of it.
   */
  private boolean areCountsOnlyCompared() {
    int[] periodic =
        IntStream.of(nodes).filter(node -> live.get(node) && period[node] > 0).toArray();
    return graph.reach(periodic, true).stream().allMatch(node -> rate(node) == 1);
  }

  private void settle() {
    for (int pass = 0, before = -1; finals.size() != before && pass < MOST_PASSES; pass++) {
      before = finals.size();
      late = formula.given(parameters, node -> finals.getOrDefault(node, Double.NaN));
      NodeFacts atZero = at(0);
      for (int node : nodes) {
        slope[node] = dynamics.lowering().times.get(node) || stamps.get(node) ? rate(node) : 0;
        period[node] = 0;
        if (Double.isNaN(late.value(node))
            && (graph.op(node).arity() > 0 || graph.op(node) == Op.SIDE)) {
          classify(node, atZero);
        }
      }
    }
  }

  private void classify(int node, NodeFacts atZero) {
    Op op = graph.op(node);
    int a = graph.operand(node, 0);
    int b = op.arity() > 1 ? graph.operand(node, 1) : Graph.ZERO;
    period[node] = common(period[a], period[b]);
    if (op == Op.SELECT) {
      choose(node, a, b, graph.operand(node, 2));
    } else if (op == Op.ADD || op == Op.SUBTRACT) {
      double sum = slope[a] + (op == Op.ADD ? slope[b] : -slope[b]);
      slope[node] = Math.abs(sum) > EQUAL * Math.abs(slope[a]) ? sum : 0;
    } else if (slope[a] != 0 || slope[b] != 0) {
      ofRising(node, a, b, atZero);
    }
    if (Double.isNaN(slope[node])) {
      slope[node] = 0;
      period[node] = Double.NaN;
    }
  }

  private void choose(int node, int condition, int yes, int no) {
    if (Double.isNaN(late.value(condition))) {
      slope[node] = slope[condition] == 0 && slope[yes] == slope[no] ? slope[yes] : Double.NaN;
      period[node] = common(period[node], period[no]);
    } else {
      slope[node] = slope[late.taken(node)];
      period[node] = period[late.taken(node)];
    }
  }

  /** A node with an operand that rises or falls with t. */
  private void ofRising(int node, int a, int b, NodeFacts atZero) {
    Op op =
        graph.op(node) == Op.SIDE
            ? (graph.kind(node).counts() ? Op.FLOOR : Op.SIGNUM)
            : graph.op(node);
    switch (op) {
      case NEGATE -> slope[node] = -slope[a];
      case MULTIPLY, SCALE ->
          slope[node] = slope[a] != 0 ? slope[a] * late.value(b) : slope[b] * late.value(a);
      case DIVIDE -> slope[node] = slope[a] / late.value(b);
      case SIN, COS, TAN ->
          period[node] = common(period[a], (op == Op.TAN ? 1 : 2) * Math.PI / Math.abs(slope[a]));
      case FLOOR -> {
        slope[node] = slope[a];
        period[node] = common(period[a], 1 / Math.abs(slope[a]));
      }
      default -> {
        period[node] = Double.NaN;
        if (op == Op.SIGNUM && period[a] == 0 && !Double.isNaN(atZero.value(a))) {
          double time = -atZero.value(a) / slope[a];
          boolean over = time <= during;
          finals.put(node, Math.signum(over ? slope[a] : -slope[a]));
          end = live.get(node) && over ? Math.max(end, time) : end;
          next = live.get(node) && !over ? Math.min(next, time) : next;
        }
      }
    }
  }

  private static double common(double first, double second) {
    if (first == 0 || second == 0 || first == second) {
      return first == 0 ? second : first;
    }
    double longer = Math.max(first, second);
    double ratio = longer / Math.min(first, second);
    return IntStream.rangeClosed(1, MOST_MULTIPLE)
        .filter(k -> Math.abs(k * ratio - Math.rint(k * ratio)) <= EQUAL * k * ratio)
        .mapToDouble(k -> k * longer)
        .findFirst()
        .orElse(Double.NaN);
  }
}
