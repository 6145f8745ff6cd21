package org.saltus.format.sbml;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * Tells the expressions that move continuously from those that only jump. An equality of the first
 * kind may hold for a mere instant, so no test of its truth ever sees it.
 */
final class Motion {
  private static final Set<String> LOGIC = Set.of("and", "or", "xor", "not", "implies");
  private static final Set<String> STEPS =
      Set.of("floor", "ceiling", "quotient", "eq", "neq", "gt", "lt", "geq", "leq");

  /** Stands for the time, or a rate, among the ids. */
  private static final String TIME = "";

  private final SbmlModel sbml;

  /** For each function, the ids that its value moves with, and those that it tests for equality. */
  private final Map<String, Set<String>> moving = new HashMap<>();

  private final Map<String, Set<String>> equated = new HashMap<>();

  Motion(SbmlModel sbml) {
    this.sbml = sbml;
    sbml.functions.forEach(
        (id, function) ->
            function
                .math()
                .map(lambda -> MathMl.bare(lambda).children())
                .ifPresent(
                    parts -> {
                      Set<String> moves = new HashSet<>();
                      Set<String> equates = new HashSet<>();
                      sources(parts.get(parts.size() - 1), moves);
                      equalities(parts.get(parts.size() - 1), equates, new HashSet<>());
                      moving.put(id, moves);
                      equated.put(id, equates);
                    }));
  }

  /**
   * The two sides, if a condition is an equality of something that moves, or is ruled to be one.
   */
  Optional<List<Element>> passing(Element condition) {
    Element math = MathMl.bare(condition);
    Set<Symbol> seen = new HashSet<>();
    while (math.name().equals("ci")) {
      Symbol symbol = sbml.symbols.get(MathMl.id(math));
      if (symbol == null
          || symbol.assignment == null
          || symbol.is("reaction")
          || !seen.add(symbol)) {
        return Optional.empty();
      }
      math = MathMl.bare(symbol.assignment);
    }
    Set<String> ids = new HashSet<>();
    operands(math).forEach(side -> sources(side, ids));
    return operator(math).equals("eq") && operands(math).size() == 2 && moves(ids)
        ? Optional.of(operands(math))
        : Optional.empty();
  }

  /**
   * Whether the truth of a condition rests on such an equality, through logic, rules or functions.
   */
  boolean restsOnPassing(Element condition) {
    Set<String> sides = new HashSet<>();
    Set<String> truths = new HashSet<>();
    equalities(condition, sides, truths);
    anyReached(truths, id -> false, (rule, found) -> equalities(rule, sides, found));
    return moves(sides);
  }

  private boolean moves(Set<String> ids) {
    return anyReached(
        ids,
        id ->
            id.equals(TIME)
                || Optional.ofNullable(sbml.symbols.get(id)).filter(Symbol::flows).isPresent(),
        this::sources);
  }

  /** Whether an id passes a test, or one that the walk finds in its rule or that divides it. */
  private boolean anyReached(
      Set<String> ids, Predicate<String> test, BiConsumer<Element, Set<String>> walk) {
    Set<String> seen = new HashSet<>(ids);
    Deque<String> open = new ArrayDeque<>(ids);
    while (!open.isEmpty()) {
      String id = open.remove();
      if (test.test(id)) {
        return true;
      }
      Symbol symbol = sbml.symbols.get(id);
      Set<String> found = new HashSet<>();
      if (symbol != null && symbol.assignment != null) {
        walk.accept(symbol.assignment, found);
        found.removeAll(sbml.locals.getOrDefault(id, Map.of()).keySet());
      } else if (symbol != null) {
        sbml.divisor(symbol).ifPresent(room -> found.add(room.id));
      }
      found.stream().filter(seen::add).forEach(open::add);
    }
    return false;
  }

  /**
   * Adds the ids whose motion an expression follows: not those that only a step or a test reads.
   */
  private void sources(Element wrapped, Set<String> ids) {
    Element math = MathMl.bare(wrapped);
    String operator = operator(math);
    if (math.name().equals("ci")) {
      ids.add(MathMl.id(math));
    } else if (math.name().equals("csymbol")) {
      if (!math.required("definitionURL").endsWith("avogadro")) {
        ids.add(TIME);
      }
    } else if (operator.equals("ci")) {
      through(math, moving, ids);
    } else if (!LOGIC.contains(operator) && !STEPS.contains(operator)) {
      for (Element child : math.children()) {
        sources(child, ids);
      }
    }
  }

  /** Adds the sources of the sides of each equality, and the ids that are used as truth values. */
  private void equalities(Element wrapped, Set<String> sides, Set<String> truths) {
    Element math = MathMl.bare(wrapped);
    String operator = operator(math);
    if (math.name().equals("ci")) {
      truths.add(MathMl.id(math));
    } else if (operator.equals("eq")) {
      operands(math).forEach(side -> sources(side, sides));
    } else if (operator.equals("ci")) {
      through(math, equated, sides);
    }
    for (Element child : math.children()) {
      equalities(child, sides, LOGIC.contains(operator) ? truths : new HashSet<>());
    }
  }

  /** Adds what a function's ids are in this call. One that is defined later may use any operand. */
  private void through(Element call, Map<String, Set<String>> known, Set<String> ids) {
    String id = MathMl.id(MathMl.bare(call.children().get(0)));
    Set<String> used = known.get(id);
    List<String> formals = formals(id);
    List<Element> operands = operands(call);
    for (int k = 0; k < Math.min(formals.size(), operands.size()); k++) {
      if (used == null || used.contains(formals.get(k))) {
        sources(operands.get(k), ids);
      }
    }
    if (used != null) {
      used.stream().filter(each -> !formals.contains(each)).forEach(ids::add);
    }
  }

  private List<String> formals(String function) {
    return Optional.ofNullable(sbml.functions.get(function)).flatMap(Element::math).stream()
        .flatMap(lambda -> MathMl.bare(lambda).children().stream())
        .filter(part -> part.name().equals("bvar"))
        .flatMap(variable -> variable.children().stream())
        .map(MathMl::id)
        .toList();
  }

  /** The operands of an and or an or, however it is nested; else the condition alone. */
  static List<Element> joinedBy(String connective, Element condition) {
    Element math = MathMl.bare(condition);
    return operator(math).equals(connective)
        ? operands(math).stream().flatMap(each -> joinedBy(connective, each).stream()).toList()
        : List.of(math);
  }

  static String operator(Element math) {
    return math.name().equals("apply") && !math.children().isEmpty()
        ? MathMl.bare(math.children().get(0)).name()
        : "";
  }

  static List<Element> operands(Element math) {
    return math.children().stream().skip(1).toList();
  }
}
