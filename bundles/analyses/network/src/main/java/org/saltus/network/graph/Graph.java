package org.saltus.network.graph;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.numerics.Components;
import org.saltus.support.Faults;
import org.saltus.support.Names;

/**
 * A graph as the options give it.
 *
 * @param names the nodes
 * @param weights W, in which column j drives row i
 * @param phases where each starts
 * @param detunings each one's frequency less a lone oscillator's
 * @param warnings what the user should be told
 */
public record Graph(
    List<String> names,
    SparseMatrix weights,
    double[] phases,
    double[] detunings,
    List<String> warnings) {
  private static final int MOST_EDGES = 2_000_000;
  private static final Pattern NAMED =
      Pattern.compile("(?i)\\s*(all|ring|chain)\\s*:\\s*(.*?)\\s*");

  /** The graph of this name or in this file, with the nodes in that one if there is one. */
  public static Graph of(String typed, Optional<String> nodesFile, Function<String, Path> paths) {
    List<String> warnings = new ArrayList<>();
    Nodes nodes =
        new Nodes(
            nodesFile.map(file -> Sheet.open(paths.apply(file), file)).orElse(null), warnings::add);
    Entries entries = new Entries();
    Matcher named = NAMED.matcher(typed);
    if (named.matches()) {
      generate(named.group(1).toLowerCase(Locale.ROOT), named.group(2), nodes, entries);
    } else if (typed.matches("(?i)[a-z]{2,}(:\\d*)?")
        && !Files.exists(paths.apply(typed.replace(':', '_')))
        && !Files.exists(paths.apply(typed))) {
      throw Faults.usage(
          "Unknown graph '"
              + Names.shortened(typed)
              + "'. Give all:N, ring:N, chain:N or a CSV file.");
    } else {
      new GraphFile(Sheet.open(paths.apply(typed), typed), nodes, entries, warnings::add).read();
    }
    List<String> names = nodes.names();
    if (names.size() < 2) {
      throw Faults.usage("The graph " + typed + " has fewer than two nodes. Add some.");
    }
    SparseMatrix weights = entries.matrix(names.size());
    if (entries.repeats() > 0) {
      warnings.add(typed + " gives some edges more than once. Their weights are added.");
    }
    Map<String, String> folded = new HashMap<>();
    names.stream()
        .filter(name -> folded.putIfAbsent(name.toLowerCase(Locale.ROOT), name) != null)
        .findFirst()
        .ifPresent(
            name ->
                warnings.add(
                    "'"
                        + Names.shortened(name)
                        + "' differs from another node's name only in case. They are two nodes."));
    List<int[]> parts = Components.joined(weights);
    if (parts.size() > 1) {
      warnings.add(
          "The graph is not connected: it has "
              + parts.size()
              + " parts, and no path joins '"
              + Names.shortened(names.get(0))
              + "' to '"
              + Names.shortened(names.get(Arrays.stream(parts.get(1)).min().orElseThrow()))
              + "'. Nothing holds their phases together.");
    }
    return new Graph(names, weights, nodes.phases(), nodes.detunings(), warnings);
  }

  static void requireFew(long edges) {
    if (edges > MOST_EDGES) {
      throw new SaltusException(
          Reason.LIMIT, "The graph has more than 2,000,000 edges, which is the limit.");
    }
  }

  private static void generate(String kind, String size, Nodes nodes, Entries entries) {
    if (!size.matches("\\d+")) {
      throw Faults.usage(
          "'"
              + Names.shortened(size)
              + "' is not a number of nodes, as in --graph "
              + kind
              + ":8.");
    }
    Nodes.requireFew((long) Double.parseDouble(size));
    int count = Integer.parseInt(size);
    requireFew(kind.equals("all") ? (long) count * (count - 1) : 0);
    int[] index = nodes.unnamed(count);
    for (int i = 0; i < count; i++) {
      int node = i;
      (kind.equals("all") ? IntStream.range(0, count) : IntStream.of(i - 1, i + 1))
          .map(j -> kind.equals("ring") ? Math.floorMod(j, count) : j)
          .filter(j -> j != node && j >= 0 && j < count)
          .distinct()
          .forEach(j -> entries.add(index[node], index[j], 1));
    }
  }
}
