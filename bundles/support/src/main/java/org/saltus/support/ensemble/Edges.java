package org.saltus.support.ensemble;

import java.util.Arrays;
import org.saltus.support.numeric.Vectors;

/**
 * Who acts on whom. The arrays are kept, not copied.
 *
 * @param nodes how many nodes there are
 * @param source for each edge, the node that acts
 * @param target the node that it acts on
 * @param weight the factor on that action
 */
public record Edges(int nodes, int[] source, int[] target, double[] weight) {
  /** How many edges there are. */
  public int count() {
    return source.length;
  }

  /** The same edges with every weight times a factor. */
  public Edges times(double factor) {
    return new Edges(nodes, source, target, Vectors.times(factor, weight));
  }

  /** For each node, the edges that leave it. */
  public int[][] outgoing() {
    return grouped(source);
  }

  /** For each node, the edges that come to it. */
  public int[][] incoming() {
    return grouped(target);
  }

  private int[][] grouped(int[] ends) {
    int[] counts = new int[nodes];
    Arrays.stream(ends).forEach(node -> counts[node]++);
    int[][] groups = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int edge = ends.length - 1; edge >= 0; edge--) {
      groups[ends[edge]][--counts[ends[edge]]] = edge;
    }
    return groups;
  }
}
