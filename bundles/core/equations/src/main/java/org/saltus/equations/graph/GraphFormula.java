package org.saltus.equations.graph;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.model.Formula;
import org.saltus.model.Mode;
import org.saltus.model.SmoothMap;
import org.saltus.model.Switch;
import org.saltus.support.Lazy;

/**
 * A piecewise smooth function in a graph. All modes share one piece of code, which takes the sides
 * as an argument, so a mode costs only a look at what is affine and which switches matter in it.
 */
public final class GraphFormula implements Formula {
  /** The sides kept over all remembered modes; beyond this the memory of modes starts afresh. */
  private static final int MOST_REMEMBERED_SIDES = 1 << 19;

  private final Graph graph;
  private final int[] outputs;
  private final int[] watched;
  private final int[] nodes;
  private final int[] sides;
  private final List<Switch> switches;
  private final BitSet equalities;
  private final long cost;
  private final Lazy<Independence> independence;
  private List<String> expressions = List.of();

  /** The nodes that have a feature, and the features. */
  private final int[] featured;

  private final VectorFunction features;
  private final VectorFunction value;
  private final VectorFunction switching;
  private final Map<Mode, InMode> modes = new ConcurrentHashMap<>();

  private record InMode(double[] sides, BitSet matters, SmoothMap value, SmoothMap switching) {}

  /**
   * The function with these outputs. The switches of {@code alsoWatched} bound its modes too, and
   * those of {@code occasional} are needed only at events.
   */
  public GraphFormula(
      Graph graph, int[] outputs, int[] alsoWatched, int[] occasional, IntFunction<String> label) {
    this.graph = graph;
    this.outputs = outputs.clone();
    watched = IntStream.concat(Arrays.stream(outputs), Arrays.stream(alsoWatched)).toArray();
    nodes =
        graph
            .reach(
                IntStream.concat(Arrays.stream(watched), Arrays.stream(occasional)).toArray(), true)
            .stream()
            .toArray();
    sides = Arrays.stream(nodes).filter(node -> graph.op(node) == Op.SIDE).toArray();
    switches =
        Arrays.stream(sides)
            .mapToObj(side -> new Switch(label.apply(graph.operand(side, 0)), graph.kind(side)))
            .toList();
    equalities = Equalities.of(graph, outputs);
    independence = new Lazy<>(() -> new Independence(graph, this.outputs, sides));
    cost =
        Arrays.stream(nodes).mapToLong(node -> graph.op(node).cost()).sum()
            * Program.slowness(nodes.length);
    Map<Integer, Integer> found = FeatureNodes.among(graph, nodes);
    featured = found.keySet().stream().mapToInt(Integer::intValue).toArray();
    features = function(found.values().stream().mapToInt(Integer::intValue).toArray());
    value = function(outputs);
    switching = function(Arrays.stream(sides).map(side -> graph.operand(side, 0)).toArray());
  }

  /** Other nodes, from among those given at construction, as a function of the same sides. */
  public VectorFunction function(int[] roots) {
    return new VectorFunction(graph, roots.clone(), this::switchOf);
  }

  /** Such a function in one mode. */
  public SmoothMap in(Mode mode, VectorFunction function) {
    return function.in(in(mode).sides(), false, VectorFunction.NO_FEATURES);
  }

  /** About how many additions one evaluation is worth. */
  public long cost() {
    return cost;
  }

  /** Whether two switches of a field act on separate variables. */
  public boolean areIndependent(int first, int second) {
    return independence.get().holds(first, second);
  }

  /** The index of the switch whose side this node is. */
  public int switchOf(int side) {
    return Arrays.binarySearch(sides, side);
  }

  /**
   * What follows in every mode from the values of the first parameters, and of some other nodes.
   * Hold the graph's lock.
   */
  public NodeFacts given(double[] parameters, IntToDoubleFunction others) {
    return new NodeFacts(
        graph,
        nodes,
        node ->
            graph.op(node) == Op.PARAMETER && graph.operand(node, 0) < parameters.length
                ? parameters[graph.operand(node, 0)]
                : others.applyAsDouble(node));
  }

  /** Every node, in the order of evaluation. */
  public int[] nodes() {
    return nodes.clone();
  }

  @Override
  public List<Switch> switches() {
    return switches;
  }

  @Override
  public SmoothMap value(Mode mode) {
    return in(mode).value();
  }

  @Override
  public SmoothMap switching(Mode mode) {
    return in(mode).switching();
  }

  @Override
  public boolean matters(int index, Mode mode) {
    return in(mode).matters().get(index);
  }

  @Override
  public Set<Switch.Trait> traits(int index) {
    return equalities.get(sides[index]) ? Set.of(Switch.Trait.EQUALITY) : Set.of();
  }

  private InMode in(Mode mode) {
    InMode known = modes.get(mode);
    if (known == null) {
      if ((long) modes.size() * (sides.length + 32) > MOST_REMEMBERED_SIDES) {
        modes.clear();
      }
      known = analyse(mode);
      modes.put(mode, known);
    }
    return known;
  }

  private InMode analyse(Mode mode) {
    double[] values = new double[sides.length];
    Arrays.setAll(values, mode::side);
    synchronized (graph) {
      NodeFacts facts =
          new NodeFacts(
              graph,
              nodes,
              node -> graph.op(node) == Op.SIDE ? values[switchOf(node)] : Double.NaN);
      BitSet live = facts.live(watched);
      BitSet matters = new BitSet();
      boolean flat = true;
      for (int j = 0; j < sides.length; j++) {
        matters.set(j, live.get(sides[j]));
        flat &= facts.isAffine(graph.operand(sides[j], 0));
      }
      return new InMode(
          values,
          matters,
          value.in(
              values,
              Arrays.stream(outputs).allMatch(facts::isAffine),
              features(
                  values,
                  IntStream.range(0, featured.length)
                      .filter(
                          k ->
                              live.get(featured[k])
                                  && !FeatureNodes.isPlain(graph, featured[k], facts))
                      .toArray())),
          switching.in(values, flat, VectorFunction.NO_FEATURES));
    }
  }

  /** The features with these indices, in one mode. */
  private BinaryOperator<double[]> features(double[] sideValues, int[] wanted) {
    SmoothMap all = features.in(sideValues, false, VectorFunction.NO_FEATURES);
    return wanted.length == 0
        ? VectorFunction.NO_FEATURES
        : (x, p) -> {
          double[] values = new double[featured.length];
          all.evaluate(x, p, values);
          for (int k = 0; k < wanted.length; k++) {
            values[k] = values[wanted[k]];
          }
          return wanted.length == values.length ? values : Arrays.copyOf(values, wanted.length);
        };
  }

  /** Records its text, before it is handed out. */
  public GraphFormula from(List<String> texts) {
    expressions = List.copyOf(texts);
    return this;
  }

  @Override
  public List<String> expressions() {
    return expressions;
  }
}
