package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.model.Switch;
import org.saltus.support.Lists;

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
    return Lists.filter(
        resets,
        reset -> Double.isNaN(facts.value(reset.trigger())) && facts.value(reset.guard()) != 0);
  }

  /** Every node that affects the dynamics. */
  BitSet live(NodeFacts facts) {
    return facts.live(roots());
  }

  /** The nodes whose values the dynamics use. */
  int[] roots() {
    return joined(joined(field, watched()), assigned());
  }

  /** What bounds a mode, beside the field. */
  int[] watched() {
    int[] watched = new int[1 + resets.size()];
    Arrays.setAll(watched, k -> k == 0 ? region : resets.get(k - 1).trigger());
    return watched;
  }

  /** The guards of the resets. */
  int[] guards() {
    int[] guards = new int[resets.size()];
    Arrays.setAll(guards, k -> resets.get(k).guard());
    return guards;
  }

  /** What resets need beside their triggers: the values that they assign, and their guards. */
  int[] assigned() {
    List<Integer> values = new ArrayList<>();
    resets.forEach(reset -> values.addAll(reset.values().values()));
    int[] assigned = new int[values.size()];
    Arrays.setAll(assigned, values::get);
    return joined(assigned, guards());
  }

  /** The nodes of one array, then those of another. */
  static int[] joined(int[] first, int[] second) {
    int[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
