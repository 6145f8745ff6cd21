package org.saltus.equations.graph;

import java.util.BitSet;
import java.util.stream.Stream;

/** Which switches of a field have nothing to do with each other. Immutable. */
final class Independence {
  private final Graph graph;

  private final int[] sides;

  /** For each switch, the variables whose derivatives it changes. */
  private final BitSet[] moved;

  /** That of the field with these outputs, and these nodes for the sides of its switches. */
  Independence(Graph graph, int[] outputs, int[] sides) {
    this.graph = graph;
    this.sides = sides;
    moved = Stream.generate(BitSet::new).limit(sides.length).toArray(BitSet[]::new);
    synchronized (graph) {
      for (int i = 0; i < outputs.length; i++) {
        BitSet reach = graph.reach(new int[] {outputs[i]}, true);
        for (int j = 0; j < sides.length; j++) {
          moved[j].set(i, reach.get(sides[j]));
        }
      }
    }
  }

  /** Whether neither changes a derivative that the other changes, or a variable that it watches. */
  boolean holds(int first, int second) {
    return !moved[first].intersects(moved[second])
        && !watches(first, second)
        && !watches(second, first);
  }

  private boolean watches(int watcher, int other) {
    synchronized (graph) {
      return graph.reach(new int[] {sides[watcher]}, true).stream()
          .anyMatch(
              node ->
                  node == sides[other]
                      || (graph.op(node) == Op.VARIABLE
                          && moved[other].get(graph.operand(node, 0))));
    }
  }
}
