package org.saltus.equations.text;

import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.saltus.equations.Assignment;
import org.saltus.equations.Text;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;
import org.saltus.model.Clock;
import org.saltus.support.Names;

/**
 * The parameters, starts and discrete state that formulas give. In such a formula t is 0, and each
 * name has its value at the start, so the formulas are the definitions of a model in which all the
 * other names are constants. A value that the user gives takes the place of its name's formula.
 */
final class Initials {
  /** Those of a rewritten model, which is always given its values. */
  static final Initials NONE = new Initials(List.of());

  /** Sensitivity replaces each formula in turn. */
  private static final int MOST_REMEMBERED = 64;

  private final List<Assignment> definitions;

  /** The file's number for each parameter, variable and discrete state. */
  private final Map<String, Double> numbers = new LinkedHashMap<>();

  private final Map<String, Assignment> formulas = new LinkedHashMap<>();
  private final Map<Set<String>, Lowered> lowered = new ConcurrentHashMap<>();

  /** The formulas that apply, as a graph that no longer changes, with the names of its leaves. */
  private record Lowered(
      Graph graph, int[] nodes, List<String> leaves, Map<String, Integer> roots) {
    NodeFacts at(Map<String, Double> values, Map<String, Double> defaults) {
      return new NodeFacts(
          graph,
          nodes,
          node ->
              graph.op(node) == Op.PARAMETER
                  ? values.getOrDefault(name(node), defaults.getOrDefault(name(node), 0.0))
                  : Double.NaN);
    }

    /** The nodes that are computed from any of these names. */
    BitSet using(Set<String> names) {
      BitSet using = new BitSet();
      for (int node : nodes) {
        using.set(node, graph.op(node) == Op.PARAMETER && names.contains(name(node)));
        for (int k = 0; k < graph.op(node).arity(); k++) {
          using.set(node, using.get(node) || using.get(graph.operand(node, k)));
        }
      }
      return using;
    }

    private String name(int leaf) {
      return leaves.get(graph.operand(leaf, 0));
    }
  }

  private Initials(List<Assignment> definitions) {
    this.definitions = definitions;
  }

  /**
   * Takes the formulas out of a draft, and leaves in it what they come to at the file's own values.
   * Where that is not finite it leaves 0, which {@link #following} never lets anyone use.
   */
  static Initials settle(Draft draft, Symbols symbols) {
    if (draft.initials.isEmpty()) {
      return NONE;
    }
    Initials initials = new Initials(draft.definitions);
    draft.variables().forEach(name -> initials.numbers.put(name.value(), 0.0));
    Stream.of(draft.parameters, draft.discrete, draft.start)
        .flatMap(List::stream)
        .filter(each -> !symbols.declared(each.name()).isEmpty())
        .forEach(each -> initials.numbers.put(symbols.declared(each.name()), each.value()));
    for (Assignment formula : draft.initials) {
      Text name = formula.target();
      String declared =
          symbols
              .target(
                  name,
                  "a variable, a parameter or discrete state",
                  Symbols.Kind.VARIABLE,
                  Symbols.Kind.PARAMETER,
                  Symbols.Kind.DISCRETE)
              .name();
      if (initials.formulas.put(declared, formula) != null) {
        throw name.fault("'" + name.value() + "' is given twice. Remove one of them.");
      }
    }
    draft.initials.clear();
    Lowered all = initials.lower(Set.of());
    NodeFacts facts = all.at(Map.of(), initials.numbers);
    for (List<Draft.Value> values : List.of(draft.parameters, draft.discrete, draft.start)) {
      values.replaceAll(
          each -> {
            Integer root = all.roots().get(symbols.declared(each.name()));
            return root == null
                ? each
                : new Draft.Value(
                    each.name(), Double.isFinite(facts.value(root)) ? facts.value(root) : 0);
          });
    }
    return initials;
  }

  /** The formulas as text, by the names that they give values to. */
  Map<String, String> texts() {
    Map<String, String> texts = new LinkedHashMap<>();
    formulas.forEach((name, formula) -> texts.put(name, formula.expression().value()));
    return Collections.unmodifiableMap(texts);
  }

  /** The values of the formulas that use any of these. Refuses if any formula has no value. */
  Map<String, Double> following(Map<String, Double> values) {
    if (formulas.isEmpty()) {
      return Map.of();
    }
    Set<String> replaced = new HashSet<>(values.keySet());
    replaced.retainAll(formulas.keySet());
    if (lowered.size() > MOST_REMEMBERED) {
      lowered.clear();
    }
    Lowered rest = lowered.computeIfAbsent(replaced, this::lower);
    NodeFacts facts = rest.at(values, numbers);
    requireFinite(rest, facts);
    BitSet moved = rest.using(values.keySet());
    Map<String, Double> following = new LinkedHashMap<>();
    rest.roots()
        .forEach(
            (name, root) -> {
              if (moved.get(root)) {
                following.put(name, facts.value(root));
              }
            });
    return following;
  }

  /**
   * Blames first a formula that uses no name, such as 0/0, since the rest may only use that one.
   */
  private void requireFinite(Lowered rest, NodeFacts facts) {
    rest.roots().entrySet().stream()
        .filter(root -> !Double.isFinite(facts.value(root.getValue())))
        .map(root -> Objects.requireNonNull(formulas.get(root.getKey())))
        .min(
            Comparator.comparing(
                formula -> formula.expression().value().chars().anyMatch(Character::isLetter)))
        .ifPresent(
            formula -> {
              throw formula
                  .target()
                  .fault(
                      "'"
                          + Names.shortened(formula.target().value())
                          + "' has no finite value at the start. Give it one in the file, with"
                          + " --start if it is a variable, or else with --set.");
            });
  }

  private Lowered lower(Set<String> replaced) {
    Symbols symbols = new Symbols();
    symbols.clock = new Clock(0, false, 0);
    List<String> leaves =
        numbers.keySet().stream()
            .filter(name -> replaced.contains(name) || !formulas.containsKey(name))
            .toList();
    leaves.forEach(name -> symbols.constant(Text.at(name, name), Symbols.Kind.PARAMETER));
    definitions.forEach(symbols::define);
    Map<String, Text> names = new LinkedHashMap<>();
    formulas.forEach(
        (name, formula) -> {
          if (!replaced.contains(name)) {
            Text text = new Text(name, formula.target().places());
            names.put(name, text);
            symbols.define(new Assignment(text, formula.expression()));
          }
        });
    Lowering lowering = new Lowering(symbols);
    Map<String, Integer> roots = new LinkedHashMap<>();
    names.forEach((name, text) -> roots.put(name, lowering.lower(text)));
    int[] outputs = roots.values().stream().mapToInt(Integer::intValue).toArray();
    return new Lowered(
        lowering.graph, lowering.graph.reach(outputs, true).stream().toArray(), leaves, roots);
  }
}
