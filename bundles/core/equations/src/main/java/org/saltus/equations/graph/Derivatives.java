package org.saltus.equations.graph;

import java.util.Arrays;

/** Symbolic derivatives, within a mode: the sides are constants. */
final class Derivatives {
  private final Graph graph;
  private final int[] outputs;
  private final int[] order;
  private final int[] slope;

  Derivatives(Graph graph, int[] outputs) {
    this.graph = graph;
    this.outputs = outputs;
    this.order = graph.reach(outputs, false).stream().toArray();
    this.slope = new int[graph.size()];
  }

  /** The derivative of each output by one variable or parameter. */
  int[] by(Op leaf, int index) {
    for (int node : order) {
      Op op = graph.op(node);
      int da = op.arity() > 0 ? slope[graph.operand(node, 0)] : Graph.ZERO;
      int db = op.arity() > 1 ? slope[graph.operand(node, 1)] : Graph.ZERO;
      if (op == Op.SELECT) {
        slope[node] = graph.select(graph.operand(node, 0), db, slope[graph.operand(node, 2)]);
      } else if (da == Graph.ZERO && db == Graph.ZERO) {
        slope[node] = op == leaf && graph.operand(node, 0) == index ? Graph.ONE : Graph.ZERO;
      } else {
        slope[node] = op.arity() == 1 ? scale(da, outer(node)) : binary(node, da, db);
      }
    }
    return Arrays.stream(outputs).map(output -> slope[output]).toArray();
  }

  private int binary(int node, int da, int db) {
    int a = graph.operand(node, 0);
    int b = graph.operand(node, 1);
    return switch (graph.op(node)) {
      case ADD -> add(da, db);
      case REMAINDER -> da;
      case SUBTRACT -> subtract(da, db);
      case MULTIPLY -> add(times(da, b), times(a, db));
      case SCALE -> add(scale(da, b), db == Graph.ZERO ? db : scale(a, db));
      case DIVIDE -> over(subtract(da, db == Graph.ZERO ? db : scale(node, db)), b);
      case POWER ->
          add(
              scale(da, times(b, graph.apply(Op.POWER, a, subtract(b, Graph.ONE)))),
              scale(db, scale(node, graph.apply(Op.LOG, a))));
      case ATAN2 -> over(subtract(times(da, b), times(a, db)), add(times(a, a), times(b, b)));
      default -> throw new IllegalStateException("no derivative for " + graph.op(node));
    };
  }

  /** The derivative of a function of one operand, at that operand. */
  private int outer(int node) {
    int u = graph.operand(node, 0);
    return switch (graph.op(node)) {
      case NEGATE -> graph.constant(-1);
      case NOT_NEGATIVE, POSITIVE, ZERO, SIGNUM, FLOOR -> Graph.ZERO;
      case SIN -> graph.apply(Op.COS, u);
      case COS -> graph.apply(Op.NEGATE, graph.apply(Op.SIN, u));
      case TAN -> add(Graph.ONE, times(node, node));
      case ASIN, ACOS ->
          over(
              graph.constant(graph.op(node) == Op.ASIN ? 1 : -1),
              graph.apply(Op.SQRT, subtract(Graph.ONE, times(u, u))));
      case ATAN -> over(Graph.ONE, add(Graph.ONE, times(u, u)));
      case SINH -> graph.apply(Op.COSH, u);
      case COSH -> graph.apply(Op.SINH, u);
      case TANH ->
          times(
              graph.constant(4),
              graph.apply(
                  Op.LOGISTIC_SLOPE, add(u, u), times(graph.constant(0.5), add(Graph.ONE, node))));
      case EXP -> node;
      case EXPM1 -> graph.apply(Op.EXP, u);
      case LOG -> over(Graph.ONE, u);
      case LOG1P -> over(Graph.ONE, add(Graph.ONE, u));
      case LOG10 -> over(graph.constant(1 / Math.log(10)), u);
      case ASINH -> over(Graph.ONE, graph.apply(Op.COSH, node));
      case FACTORIAL -> times(node, graph.apply(Op.DIGAMMA, add(Graph.ONE, u)));
      case SQRT -> over(graph.constant(0.5), node);
      case ERF, ERFC ->
          times(
              graph.constant((graph.op(node) == Op.ERF ? 2 : -2) / Math.sqrt(Math.PI)),
              graph.apply(Op.EXP, graph.apply(Op.NEGATE, times(u, u))));
      case LGAMMA -> graph.apply(Op.DIGAMMA, u);
      case BERNOULLI -> graph.apply(Op.BERNOULLI_SLOPE, u, node);
      case LOGISTIC -> graph.apply(Op.LOGISTIC_SLOPE, u, node);
      default -> throw new IllegalStateException("no derivative for " + graph.op(node));
    };
  }

  private int add(int a, int b) {
    return graph.apply(Op.ADD, a, b);
  }

  private int subtract(int a, int b) {
    return graph.apply(Op.SUBTRACT, a, b);
  }

  private int times(int a, int b) {
    return graph.apply(Op.MULTIPLY, a, b);
  }

  private int over(int a, int b) {
    return graph.apply(Op.DIVIDE, a, b);
  }

  private int scale(int a, int b) {
    return b == Graph.ZERO ? b : graph.apply(Op.SCALE, a, b);
  }
}
