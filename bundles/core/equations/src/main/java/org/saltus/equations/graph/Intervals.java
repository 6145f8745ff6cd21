package org.saltus.equations.graph;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * Bounds one node of a graph over a box of the variables, by interval arithmetic. The bounds may be
 * far too wide, and are not rounded outwards. Hold the graph's lock.
 */
public final class Intervals {
  private static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  private final Graph graph;

  /** The nodes that the last one is computed from, in rising order. */
  private final int[] nodes;

  private record Range(double low, double high) {
    /** The least range that holds these values; any, if one of them is no number. */
    static Range around(double... values) {
      double low = values[0];
      double high = values[0];
      for (double value : values) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      return low <= high ? new Range(low, high) : ANY;
    }

    boolean isPoint() {
      return low == high;
    }

    boolean holdsZero() {
      return low <= 0 && high >= 0;
    }
  }

  private Intervals(Graph graph, int root) {
    this.graph = graph;
    nodes = graph.reach(new int[] {root}, false).stream().toArray();
  }

  /** Those of the derivative of a node by a variable. */
  public static Intervals ofDerivative(Graph graph, int node, int variable) {
    return new Intervals(
        graph, new Derivatives(graph, new int[] {node}).by(Op.VARIABLE, variable)[0]);
  }

  /** A value that it never exceeds in this box, given the constants and the value of each side. */
  public double upperBound(double[] low, double[] high, double[] p, IntToDoubleFunction sides) {
    Range[] ranges = new Range[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      int node = nodes[k];
      int index = graph.operand(node, 0);
      ranges[k] =
          switch (graph.op(node)) {
            case CONSTANT -> Range.around(graph.value(node));
            case VARIABLE -> Range.around(low[index], high[index]);
            case PARAMETER -> Range.around(p[index]);
            case SIDE -> Range.around(sides.applyAsDouble(node));
            case OPAQUE -> Range.around(0);
            default ->
                of(
                    graph.op(node),
                    which -> ranges[Arrays.binarySearch(nodes, graph.operand(node, which))]);
          };
    }
    return ranges[nodes.length - 1].high();
  }

  private static Range of(Op op, IntFunction<Range> operands) {
    Range a = operands.apply(0);
    if (op.arity() == 1) {
      return unary(op, a);
    }
    Range b = operands.apply(1);
    return switch (op) {
      case SELECT ->
          a.isPoint()
              ? operands.apply(a.low() != 0 ? 1 : 2)
              : Range.around(b.low(), b.high(), operands.apply(2).low(), operands.apply(2).high());
      case ADD, SUBTRACT -> atCorners((u, v) -> op.apply(u, v, 0), a, b);
      // An infinite end only stands for large numbers, so its product with 0 is 0.
      case MULTIPLY, SCALE -> atCorners((u, v) -> u == 0 || v == 0 ? 0 : u * v, a, b);
      case REMAINDER -> a;
      // The second operand is a function of the first. One slope is monotone, and one turns at 0.
      case BERNOULLI_SLOPE -> over(u -> Op.bernoulliSlope(u, Op.bernoulli(u)), a, false);
      case LOGISTIC_SLOPE -> over(u -> Op.logisticSlope(u, Op.logistic(u)), a, true);
      case DIVIDE -> quotient(a, b);
      case POWER ->
          a.low() >= 0 || (a.high() < 0 && b.isPoint()) ? atCorners(Math::pow, a, b) : ANY;
      default -> ANY;
    };
  }

  /** A denominator with an end at 0 has only underflowed there, as an exponential does. */
  private static Range quotient(Range a, Range b) {
    if (b.low() < 0 && b.high() > 0) {
      return ANY;
    }
    double sign = b.low() < 0 ? -1 : 1;
    Range reciprocal = Range.around(sign / Math.abs(b.low()), sign / Math.abs(b.high()));
    return of(Op.MULTIPLY, which -> which == 0 ? a : reciprocal);
  }

  private static Range atCorners(DoubleBinaryOperator f, Range a, Range b) {
    return Range.around(
        f.applyAsDouble(a.low(), b.low()),
        f.applyAsDouble(a.low(), b.high()),
        f.applyAsDouble(a.high(), b.low()),
        f.applyAsDouble(a.high(), b.high()));
  }

  private static Range unary(Op op, Range a) {
    DoubleUnaryOperator f = u -> op.apply(u, 0, 0);
    return switch (op) {
      case SIN, COS -> a.isPoint() ? over(f, a, false) : new Range(-1, 1);
      case TAN, LGAMMA, FACTORIAL -> a.isPoint() ? over(f, a, false) : ANY;
      default -> over(f, a, op == Op.COSH || op == Op.ZERO);
    };
  }

  /** The range of a function that is monotone, or else turns at 0. */
  private static Range over(DoubleUnaryOperator f, Range a, boolean turns) {
    return Range.around(
        f.applyAsDouble(a.low()),
        f.applyAsDouble(a.high()),
        f.applyAsDouble(turns && a.holdsZero() ? 0 : a.low()));
  }
}
