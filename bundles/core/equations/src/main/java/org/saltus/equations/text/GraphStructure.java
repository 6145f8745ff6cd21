package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.GraphFormula;
import org.saltus.equations.graph.Intervals;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;
import org.saltus.model.Mode;
import org.saltus.model.Structure;
import org.saltus.numerics.Components;
import org.saltus.support.Lists;

/** The structure of a model, as its expression graph shows it. */
final class GraphStructure implements Structure {
  /** A constant within this share of a kink is at it, but for rounding. */
  private static final double AT_KINK = 1e-13;

  private final Dynamics dynamics;
  private final GraphFormula formula;
  private final Graph graph;
  private final int[] nodes;

  /** For each variable that has been asked about, the derivative of its rate by itself. */
  private final Map<Integer, Intervals> ownSlopes = new HashMap<>();

  /** The blocks that were found last, and the live nodes that gave them, which seldom change. */
  private List<int[]> blocks = List.of();

  private BitSet blocksLive = new BitSet();

  GraphStructure(Dynamics dynamics, GraphFormula formula) {
    this.dynamics = dynamics;
    this.formula = formula;
    graph = dynamics.graph();
    nodes = formula.nodes();
  }

  @Override
  public List<int[]> blocks(double[] parameters) {
    synchronized (graph) {
      NodeFacts facts = formula.given(parameters, node -> Double.NaN);
      BitSet live = dynamics.live(facts);
      for (int node : nodes) {
        live.set(node, live.get(node) && Double.isNaN(facts.value(node)));
      }
      if (blocks.isEmpty() || !live.equals(blocksLive)) {
        blocks = blocks(live, dynamics.firing(facts));
        blocksLive = live;
      }
      return Lists.map(blocks, int[]::clone);
    }
  }

  /** A node depends on its operands, and a variable on its rate and on each reset that sets it. */
  private List<int[]> blocks(BitSet live, List<Dynamics.Reset> resets) {
    int[] field = dynamics.field();
    Map<Integer, List<Integer>> causes = new HashMap<>();
    for (int i = 0; i < field.length; i++) {
      causes.put(graph.leaf(Op.VARIABLE, i), new ArrayList<>(List.of(field[i])));
    }
    for (Dynamics.Reset reset : resets) {
      reset
          .values()
          .forEach(
              (leaf, value) ->
                  causes
                      .computeIfAbsent(leaf, key -> new ArrayList<>())
                      .addAll(List.of(value, reset.trigger(), reset.guard())));
    }
    int size = Math.max(live.length(), Collections.max(causes.keySet()) + 1);
    int[] starts = new int[size + 1];
    IntStream.Builder edges = IntStream.builder();
    for (int node = 0; node < size; node++) {
      starts[node + 1] = starts[node];
      for (int cause :
          live.get(node) ? causes.getOrDefault(node, operands(node)) : List.<Integer>of()) {
        if (live.get(cause)) {
          edges.add(cause);
          starts[node + 1]++;
        }
      }
    }
    return Components.strong(SparseMatrix.of(size, starts, edges.build().toArray(), edge -> 1))
        .stream()
        .map(
            group ->
                IntStream.of(group)
                    .filter(node -> graph.op(node) == Op.VARIABLE)
                    .map(node -> graph.operand(node, 0))
                    .sorted()
                    .toArray())
        .filter(group -> group.length > 0)
        .toList();
  }

  private List<Integer> operands(int node) {
    int count = graph.op(node) == Op.SIDE ? 1 : graph.op(node).arity();
    return IntStream.range(0, count).mapToObj(k -> graph.operand(node, k)).toList();
  }

  @Override
  public BitSet vanishing(Mode mode, double[] p, BitSet zero) {
    synchronized (graph) {
      NodeFacts facts =
          formula.given(
              p,
              node ->
                  graph.op(node) == Op.VARIABLE && zero.get(graph.operand(node, 0))
                      ? 0
                      : side(node, mode));
      int[] field = dynamics.field();
      BitSet vanishing = new BitSet();
      IntStream.range(0, field.length)
          .filter(i -> facts.value(field[i]) == 0)
          .forEach(vanishing::set);
      return vanishing;
    }
  }

  /** The value of a node that is a side, in a mode; NaN for any other node. */
  private double side(int node, Mode mode) {
    return graph.op(node) == Op.SIDE ? mode.side(formula.switchOf(node)) : Double.NaN;
  }

  @Override
  public boolean mayGrow(int variable, Mode mode, double[] p, double[] low, double[] high) {
    synchronized (graph) {
      Intervals slope =
          ownSlopes.computeIfAbsent(
              variable, i -> Intervals.ofDerivative(graph, dynamics.field()[i], i));
      return !(slope.upperBound(low, high, p, node -> side(node, mode)) <= 0);
    }
  }

  @Override
  public boolean isSmoothIn(int index, double[] p) {
    double nudge = p[index] == 0 ? Math.pow(AT_KINK, 2) : AT_KINK * Math.abs(p[index]);
    synchronized (graph) {
      NodeFacts here = formula.given(p, node -> Double.NaN);
      return DoubleStream.of(nudge, -nudge)
          .allMatch(
              change -> {
                double[] moved = p.clone();
                moved[index] += change;
                NodeFacts there = formula.given(moved, node -> Double.NaN);
                return IntStream.of(nodes).noneMatch(node -> breaks(node, here, there));
              });
    }
  }

  /**
   * Whether a step changes its value, or a root or the like leaves the point where it is singular.
   */
  private boolean breaks(int node, NodeFacts here, NodeFacts there) {
    int operand = graph.operand(node, 0);
    return switch (graph.op(node)) {
      case SIGNUM, FLOOR, ZERO, POSITIVE, NOT_NEGATIVE, SIDE -> differs(node, here, there);
      case SQRT, POWER, LOG, LOG10, ATAN2 ->
          here.value(operand) == 0 && differs(operand, here, there);
      case ASIN, ACOS -> Math.abs(here.value(operand)) == 1 && differs(operand, here, there);
      case DIVIDE ->
          here.value(graph.operand(node, 1)) == 0 && differs(graph.operand(node, 1), here, there);
      default -> false;
    };
  }

  private static boolean differs(int node, NodeFacts here, NodeFacts there) {
    return Double.compare(here.value(node) + 0.0, there.value(node) + 0.0) != 0;
  }
}
