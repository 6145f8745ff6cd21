package org.saltus.equations.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/**
 * Builds products and quotients so that the rate functions of neuron models stay accurate: u / (1 -
 * exp(-u)) through u = 0, and the slope of 1 / (1 + exp(u)) where the exponential overflows.
 * Likewise u / |u| becomes a sign, and 1 + tanh(u) keeps the digits of its tail.
 */
public final class Quotients {
  /** Two linear forms whose coefficients agree this well were meant to be proportional. */
  private static final double SAME_RATIO = 1e-13;

  /** Factors and terms beyond these are not looked into; rate functions have a handful. */
  private static final int MOST_PARTS = 64;

  private final Graph graph;

  /** Builds in this graph. */
  public Quotients(Graph graph) {
    this.graph = graph;
  }

  /** The product a b. */
  public int multiply(int a, int b) {
    int product = graph.apply(Op.MULTIPLY, a, b);
    return graph.op(a) == Op.DIVIDE || graph.op(b) == Op.DIVIDE ? smoothed(product) : product;
  }

  /** The quotient a / b. */
  public int divide(int a, int b) {
    if (graph.op(b) == Op.ADD) {
      for (int k = 0; k < 2; k++) {
        int other = graph.operand(b, 1 - k);
        if (graph.operand(b, k) == Graph.ONE && graph.op(other) == Op.EXP) {
          return graph.apply(
              Op.MULTIPLY,
              a,
              graph.apply(Op.LOGISTIC, graph.apply(Op.NEGATE, graph.operand(other, 0))));
        }
      }
    }
    return smoothed(graph.apply(Op.DIVIDE, a, b));
  }

  /**
   * The same sum, as one function if it is a sigmoid less one of its limits, as 1 + tanh(u) is. Its
   * tail would otherwise be rounding noise, which the steps of a gate that it drives would chase.
   */
  public int saturated(int sum) {
    if (!graph.varies(sum)
        || graph.op(sum).arity() != 2
        || !(graph.isConstant(graph.operand(sum, 0)) || graph.isConstant(graph.operand(sum, 1)))) {
      return sum;
    }
    Map<Integer, Double> terms = linearForm(sum);
    Double limit = terms.remove(Graph.ONE);
    if (limit == null || terms.size() != 1) {
      return sum;
    }
    int sigmoid = terms.keySet().iterator().next();
    double sense = terms.getOrDefault(sigmoid, 0.0) / limit;
    Op op = graph.op(sigmoid);
    boolean cancels =
        op == Op.LOGISTIC ? sense == -1 : Math.abs(sense) == 1 && (op == Op.TANH || op == Op.ERF);
    if (!cancels) {
      return sum;
    }
    double stretch = op == Op.TANH ? 2 : 1;
    int argument =
        graph.apply(
            Op.MULTIPLY,
            graph.constant(op == Op.ERF ? -sense : stretch * sense),
            graph.operand(sigmoid, 0));
    return graph.apply(
        Op.MULTIPLY,
        graph.constant(stretch * limit),
        graph.apply(op == Op.ERF ? Op.ERFC : Op.LOGISTIC, argument));
  }

  /** The same product, with a factor and a divisor that vanish together made into one function. */
  private int smoothed(int product) {
    Factors factors = factors(product);
    if (takeSign(factors, factors.above) || takeSign(factors.inverted(), factors.above)) {
      return graph.apply(Op.DIVIDE, product(factors.above), product(factors.below));
    }
    for (int d = 0; d < factors.below.size(); d++) {
      Map<Integer, Double> divisor = linearForm(factors.below.get(d));
      int exponential =
          divisor.keySet().stream()
              .filter(atom -> graph.op(atom) == Op.EXP)
              .findFirst()
              .orElse(Graph.ZERO);
      double size = divisor.getOrDefault(exponential, 0.0);
      if (divisor.size() != 2 || size == 0 || divisor.getOrDefault(Graph.ONE, 0.0) != -size) {
        continue;
      }
      int u = graph.operand(exponential, 0);
      if (cancel(factors, factors(u))) {
        factors.below.set(d, graph.constant(size));
        factors.above.add(graph.apply(Op.BERNOULLI, u));
        return graph.apply(Op.DIVIDE, product(factors.above), product(factors.below));
      }
    }
    return product;
  }

  /**
   * Cancels u above and |u| below, and adds the sign of u, which has a value at 0 too, to a list.
   */
  private boolean takeSign(Factors factors, List<Integer> signs) {
    for (int d = 0; d < factors.below.size(); d++) {
      OptionalInt u = new HiddenSwitches(graph).insideAbs(factors.below.get(d));
      if (u.isPresent() && cancel(factors, factors(u.getAsInt()))) {
        factors.below.set(d, Graph.ONE);
        signs.add(new Conditions(graph).sign(u.getAsInt()));
        return true;
      }
    }
    return false;
  }

  /** Divides by u, if the one varying factor of u is proportional to one of the factors. */
  private boolean cancel(Factors factors, Factors u) {
    List<Integer> varying = u.above.stream().filter(graph::varies).toList();
    for (int i = 0; varying.size() == 1 && i < factors.above.size(); i++) {
      double ratio = ratio(linearForm(factors.above.get(i)), linearForm(varying.get(0)));
      if (Double.isFinite(ratio)) {
        factors.above.set(i, graph.constant(ratio));
        u.above.remove(varying.get(0));
        factors.above.addAll(u.below);
        factors.below.addAll(u.above);
        return true;
      }
    }
    return false;
  }

  private static double ratio(Map<Integer, Double> a, Map<Integer, Double> b) {
    if (a.isEmpty() || !a.keySet().equals(b.keySet())) {
      return Double.NaN;
    }
    double[] ratios =
        a.entrySet().stream()
            .mapToDouble(term -> term.getValue() / b.getOrDefault(term.getKey(), 0.0))
            .toArray();
    return Arrays.stream(ratios)
            .allMatch(ratio -> Math.abs(ratio - ratios[0]) <= SAME_RATIO * Math.abs(ratio))
        ? ratios[0]
        : Double.NaN;
  }

  private int product(List<Integer> factors) {
    return factors.stream().reduce(Graph.ONE, (a, b) -> graph.apply(Op.MULTIPLY, a, b));
  }

  private record Factors(List<Integer> above, List<Integer> below) {
    /** The reciprocal, on the same lists. */
    Factors inverted() {
      return new Factors(/* above= */ below, /* below= */ above);
    }
  }

  private Factors factors(int node) {
    Factors factors = new Factors(new ArrayList<>(), new ArrayList<>());
    gather(node, factors.above, factors.below, new int[] {MOST_PARTS});
    return factors;
  }

  private void gather(int node, List<Integer> same, List<Integer> opposite, int[] allowance) {
    Op op = allowance[0]-- > 0 ? graph.op(node) : Op.OPAQUE;
    if (op == Op.MULTIPLY || op == Op.DIVIDE) {
      gather(graph.operand(node, 0), same, opposite, allowance);
      gather(
          graph.operand(node, 1),
          op == Op.DIVIDE ? opposite : same,
          op == Op.DIVIDE ? same : opposite,
          allowance);
    } else if (op == Op.NEGATE) {
      same.add(graph.constant(-1));
      gather(graph.operand(node, 0), same, opposite, allowance);
    } else {
      same.add(node);
    }
  }

  /** The node as a sum of numbers times other nodes; the constant term goes with the node for 1. */
  private Map<Integer, Double> linearForm(int node) {
    Map<Integer, Double> terms = new TreeMap<>();
    collect(node, 1, terms, new int[] {MOST_PARTS});
    terms.values().removeIf(coefficient -> coefficient == 0);
    return terms;
  }

  private void collect(int node, double weight, Map<Integer, Double> terms, int[] allowance) {
    Op op = allowance[0]-- > 0 ? graph.op(node) : Op.OPAQUE;
    int a = graph.operand(node, 0);
    int b = graph.operand(node, 1);
    if (op == Op.ADD || op == Op.SUBTRACT) {
      collect(a, weight, terms, allowance);
      collect(b, op == Op.ADD ? weight : -weight, terms, allowance);
    } else if (op == Op.NEGATE) {
      collect(a, -weight, terms, allowance);
    } else if ((op == Op.MULTIPLY || op == Op.DIVIDE) && graph.isConstant(b)) {
      collect(a, op.apply(weight, graph.value(b), 0), terms, allowance);
    } else if (op == Op.MULTIPLY && graph.isConstant(a)) {
      collect(b, weight * graph.value(a), terms, allowance);
    } else {
      terms.merge(
          op == Op.CONSTANT ? Graph.ONE : node,
          op == Op.CONSTANT ? weight * graph.value(node) : weight,
          Double::sum);
    }
  }
}
