package org.saltus.equations.text;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.model.Switch;

/**
 * A model's equations as nodes of a graph.
 *
 * @param lowering holds the graph
 * @param field the derivative of each variable
 * @param region the index of the region, or -1 where none holds
 * @param resets the resets
 */
record Dynamics(Lowering lowering, int[] field, int region, List<Reset> resets) {
  /**
   * A reset: the side of its trigger, its guard as 0 or 1, and the new value for the leaf of each
   * thing that it sets.
   */
  record Reset(int trigger, int guard, Map<Integer, Integer> values, Set<Switch.Trait> traits) {}

  Graph graph() {
    return lowering.graph;
  }

  /**
   * The resets that can fire: not those whose trigger the parameters fix, or whose guard they fail.
   */
  List<Reset> firing(NodeFacts facts) {
    return resets.stream()
        .filter(
            reset -> Double.isNaN(facts.value(reset.trigger())) && facts.value(reset.guard()) != 0)
        .toList();
  }

  /** Every node that affects the dynamics. */
  BitSet live(NodeFacts facts) {
    return facts.live(roots());
  }

  /** The nodes whose values the dynamics use. */
  int[] roots() {
    return Stream.of(field, watched(), assigned()).flatMapToInt(IntStream::of).toArray();
  }

  /** What bounds a mode, beside the field. */
  int[] watched() {
    return IntStream.concat(IntStream.of(region), resets.stream().mapToInt(Reset::trigger))
        .toArray();
  }

  /** The guards of the resets. */
  IntStream guards() {
    return resets.stream().mapToInt(Reset::guard);
  }

  /** What resets need beside their triggers: the values that they assign, and their guards. */
  int[] assigned() {
    return IntStream.concat(
            resets.stream()
                .flatMap(reset -> reset.values().values().stream())
                .mapToInt(Integer::intValue),
            guards())
        .toArray();
  }
}
