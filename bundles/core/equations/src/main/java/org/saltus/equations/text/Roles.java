package org.saltus.equations.text;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.NodeFacts;
import org.saltus.equations.graph.Op;
import org.saltus.model.Declaration;

/**
 * Finds the variables and discrete state that, at given parameters, are not what they are declared.
 */
final class Roles {
  /** What a name really is. */
  enum Role {
    /** A variable that never changes. */
    CONSTANT,
    /** Something that only accumulates or records, and feeds nothing back. */
    IDLE,
    /** A variable that only resets change, and only to set values. */
    DISCRETE,
    /** Discrete state that a reset sets from the variables, so that a nudge can move it. */
    VARIABLE
  }

  private final Declaration declaration;
  private final Dynamics dynamics;
  private final NodeFacts facts;
  private final Graph graph;

  /** For the leaf of each thing that a reset sets, the values that it is given. */
  private final Map<Integer, List<Integer>> assigned = new HashMap<>();

  Roles(Declaration declaration, Dynamics dynamics, NodeFacts facts) {
    this.declaration = declaration;
    this.dynamics = dynamics;
    this.facts = facts;
    this.graph = dynamics.graph();
    for (Dynamics.Reset reset : dynamics.firing(facts)) {
      reset
          .values()
          .forEach(
              (leaf, value) -> {
                if (!leaf.equals(value)) {
                  assigned.computeIfAbsent(leaf, key -> new ArrayList<>()).add(value);
                }
              });
    }
  }

  /** The discrete state that a reset sets from the variables. */
  Map<String, Role> moved() {
    Map<String, Role> moved = new LinkedHashMap<>();
    int index = declaration.parameters().size();
    for (String name : declaration.discrete().keySet()) {
      if (assigned.getOrDefault(graph.leaf(Op.PARAMETER, index++), List.of()).stream()
          .anyMatch(graph::varies)) {
        moved.put(name, Role.VARIABLE);
      }
    }
    return moved;
  }

  private int[] roots(int[] more) {
    return Dynamics.joined(
        Dynamics.joined(dynamics.field(), dynamics.watched()),
        Dynamics.joined(dynamics.guards(), more));
  }

  /** The names to recast, in order. Recasting them may reveal more. */
  Map<String, Role> changes(Set<String> angles) {
    IntStream.Builder sources = IntStream.builder();
    assigned.forEach(
        (leaf, values) -> values.forEach(value -> sources.add(beyondItself(leaf, value))));
    BitSet used = facts.live(roots(sources.build().toArray()));
    Map<String, Role> changes = new LinkedHashMap<>();
    List<String> variables = declaration.variables();
    for (int i = 0; i < variables.size(); i++) {
      String name = variables.get(i);
      variableRole(i, used, angles.contains(name) || declaration.angles().containsKey(name))
          .ifPresent(role -> changes.put(name, role));
    }
    if (changes.size() == variables.size()) {
      changes.clear();
    }
    changes.putAll(moved());
    int index = declaration.parameters().size();
    for (String name : declaration.discrete().keySet()) {
      int leaf = graph.leaf(Op.PARAMETER, index++);
      if (!used.get(leaf) && assigned.containsKey(leaf)) {
        changes.put(name, Role.IDLE);
      }
    }
    return changes;
  }

  private Optional<Role> variableRole(int index, BitSet used, boolean angle) {
    int leaf = graph.leaf(Op.VARIABLE, index);
    List<Integer> values = assigned.getOrDefault(leaf, List.of());
    boolean still = facts.value(dynamics.field()[index]) == 0;
    if (still && values.isEmpty()) {
      return Optional.of(Role.CONSTANT);
    }
    boolean accumulates = values.stream().allMatch(value -> beyondItself(leaf, value) != value);
    if (!used.get(leaf) && (still || accumulates) && !angle) {
      return Optional.of(Role.IDLE);
    }
    boolean setValues =
        dynamics.field()[index] == Graph.ZERO
            && values.stream().allMatch(value -> dependsOnlyOn(leaf, value));
    return setValues ? Optional.of(Role.DISCRETE) : Optional.empty();
  }

  /** Whether a value is free of other variables, and at most flips this one, as 1 - s does. */
  private boolean dependsOnlyOn(int leaf, int value) {
    boolean flips =
        (graph.op(value) == Op.NEGATE && graph.operand(value, 0) == leaf)
            || (graph.op(value) == Op.SUBTRACT
                && graph.operand(value, 1) == leaf
                && !graph.varies(graph.operand(value, 0)));
    return flips || !graph.varies(value);
  }

  /** For a value that is the leaf plus an increment, the increment; else the value. */
  private int beyondItself(int leaf, int value) {
    Op op = graph.op(value);
    if ((op == Op.ADD || op == Op.SUBTRACT) && graph.operand(value, 0) == leaf) {
      return graph.operand(value, 1);
    }
    return op == Op.ADD && graph.operand(value, 1) == leaf ? graph.operand(value, 0) : value;
  }
}
