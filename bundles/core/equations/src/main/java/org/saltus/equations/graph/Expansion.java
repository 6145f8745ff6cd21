package org.saltus.equations.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Multiplies nodes out into sums of terms, so that terms which cancel between equations can be seen
 * to. Whatever is no sum, product or quotient is a factor of its own. Each factor has a 64-bit hash
 * and a product has the sum of its factors' hashes, so the order of the factors is immaterial.
 */
public final class Expansion {
  /** Coefficients that agree to this share cancel: it is the rounding of a few operations. */
  public static final double CANCELLING = 1e-14;

  /** A sum or product of more terms than this stays one factor. */
  private static final int MOST_TERMS = 256;

  /** The hash of the product of no factors. */
  private static final long UNIT = 0;

  private final Graph graph;
  private final NodeFacts facts;
  private final boolean numeric;
  private final Map<Integer, Map<Long, Double>> expanded = new HashMap<>();

  /**
   * Expands what these roots need. Parameters are numbers if {@code numeric}; else factors, unless
   * they are 0.
   */
  public Expansion(Graph graph, NodeFacts facts, boolean numeric, int[] roots) {
    this.graph = graph;
    this.facts = facts;
    this.numeric = numeric;
    facts.live(roots).stream()
        .filter(node -> !isNumber(node) && !isLinear(node))
        .forEach(node -> expanded.put(node, nonlinear(node)));
  }

  /** The coefficient of each term of one of the roots. */
  public Map<Long, Double> terms(int root) {
    Map<Long, Double> sum = new HashMap<>();
    // Operands are smaller than their nodes, so each node is visited once, with its whole weight.
    NavigableMap<Integer, Double> pending = new TreeMap<>(Map.of(root, 1.0));
    while (!pending.isEmpty()) {
      int node = pending.lastKey();
      double weight = Objects.requireNonNull(pending.remove(node));
      Map<Long, Double> known =
          isNumber(node) ? Map.of(UNIT, facts.value(node)) : expanded.get(node);
      if (known != null) {
        known.forEach((term, coefficient) -> addApart(sum, term, weight * coefficient));
      } else {
        parts(node).forEach((part, factor) -> pending.merge(part, weight * factor, Double::sum));
      }
    }
    return sum;
  }

  /** The terms by which one of the roots exceeds a variable. */
  public Map<Long, Double> change(int variable, int root) {
    Map<Long, Double> terms = terms(root);
    add(terms, -1, Map.of(mixed(variable), 1.0), CANCELLING);
    return terms;
  }

  /** Adds a multiple of some terms to a sum, and drops those that cancel to within this share. */
  public static <K> void add(
      Map<K, Double> sum, double weight, Map<K, Double> terms, double share) {
    terms.forEach(
        (term, coefficient) -> {
          double more = weight * coefficient;
          double total = sum.getOrDefault(term, 0.0) + more;
          if (Math.abs(total) <= share * Math.abs(more) && Double.isFinite(total)) {
            sum.remove(term);
          } else {
            sum.put(term, total);
          }
        });
  }

  /** A part that would be lost in the rounding of a like one stays a term of its own. */
  private static void addApart(Map<Long, Double> sum, long term, double more) {
    double present = sum.getOrDefault(term, 0.0);
    boolean faint =
        Math.min(Math.abs(present), Math.abs(more)) < 10 * CANCELLING * Math.abs(present + more);
    if (faint && present != 0 && more != 0) {
      sum.put(term, Math.abs(present) > Math.abs(more) ? present : more);
      add(
          sum,
          1,
          Map.of(mixed(term), Math.abs(present) > Math.abs(more) ? more : present),
          CANCELLING);
    } else {
      add(sum, 1, Map.of(term, more), CANCELLING);
    }
  }

  private boolean isNumber(int node) {
    return graph.isConstant(node)
        || facts.value(node) == 0
        || (numeric && !Double.isNaN(facts.value(node)));
  }

  private boolean isLinear(int node) {
    return switch (graph.op(node)) {
      case ADD, SUBTRACT, NEGATE -> true;
      case SELECT -> !Double.isNaN(facts.value(graph.operand(node, 0)));
      default -> false;
    };
  }

  private Map<Integer, Double> parts(int node) {
    int a = graph.operand(node, 0);
    int b = graph.operand(node, 1);
    return switch (graph.op(node)) {
      case ADD -> a == b ? Map.of(a, 2.0) : Map.of(a, 1.0, b, 1.0);
      case SUBTRACT -> Map.of(a, 1.0, b, -1.0);
      case NEGATE -> Map.of(a, -1.0);
      default -> Map.of(facts.taken(node), 1.0);
    };
  }

  private Map<Long, Double> nonlinear(int node) {
    Op op = graph.op(node);
    List<Map<Long, Double>> operands =
        IntStream.range(0, op.arity()).mapToObj(k -> operand(graph.operand(node, k))).toList();
    return switch (op) {
      case MULTIPLY, SCALE -> product(operands.get(0), operands.get(1));
      case DIVIDE -> product(operands.get(0), reciprocal(operands.get(1)));
      case SELECT ->
          choice(
              graph.op(graph.operand(node, 0)).isIndicator()
                  ? operands.get(0)
                  : factor(op, operands.subList(0, 1)),
              operands.get(1),
              operands.get(2));
      default -> op.arity() == 0 ? Map.of(mixed(node), 1.0) : factor(op, operands);
    };
  }

  /**
   * A long sum is remembered as one factor, so that no work grows with the square of its length.
   */
  private Map<Long, Double> operand(int node) {
    Map<Long, Double> terms = terms(node);
    if (terms.size() > MOST_TERMS) {
      terms = factor(Op.ADD, List.of(terms));
      expanded.put(node, terms);
    }
    return terms;
  }

  /** no + condition (yes - no), in which what both branches share needs no condition. */
  private static Map<Long, Double> choice(
      Map<Long, Double> condition, Map<Long, Double> yes, Map<Long, Double> no) {
    Map<Long, Double> change = new HashMap<>(yes);
    add(change, -1, no, CANCELLING);
    Map<Long, Double> sum = new HashMap<>(no);
    add(sum, 1, product(condition, change), CANCELLING);
    return sum;
  }

  private static Map<Long, Double> product(Map<Long, Double> a, Map<Long, Double> b) {
    if (a.size() * b.size() > 2 * MOST_TERMS) {
      return product(
          factor(Op.ADD, List.of(a.size() > b.size() ? a : b)), a.size() > b.size() ? b : a);
    }
    Map<Long, Double> sum = new HashMap<>();
    a.forEach(
        (left, x) -> b.forEach((right, y) -> add(sum, x, Map.of(left + right, y), CANCELLING)));
    return sum;
  }

  private static Map<Long, Double> reciprocal(Map<Long, Double> terms) {
    Map.Entry<Long, Double> only =
        (terms.size() == 1 ? terms : factor(Op.ADD, List.of(terms))).entrySet().iterator().next();
    return Map.of(-only.getKey(), 1 / only.getValue());
  }

  private static Map<Long, Double> factor(Op op, List<Map<Long, Double>> operands) {
    long hash = op.name().hashCode();
    for (Map<Long, Double> terms : operands) {
      hash =
          mixed(
              mixed(hash)
                  + terms.entrySet().stream()
                      .mapToLong(
                          term ->
                              mixed(
                                  mixed(term.getKey()) + Double.doubleToLongBits(term.getValue())))
                      .sum());
    }
    return Map.of(hash, 1.0);
  }

  private static long mixed(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
