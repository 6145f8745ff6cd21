package org.saltus.equations.graph;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Part of a graph as straight-line code, detached from the graph. Instruction i computes value i,
 * and its operands are earlier values, or for a leaf an index into x, p or the sides.
 */
record Instructions(Op[] ops, int[][] operands, double[] literals, int[] outputs) {

  /** The code for outputs that are nodes of the graph. */
  static Instructions of(Graph graph, int[] outputs, IntUnaryOperator switchOfSide) {
    int[] nodes = graph.reach(outputs, false).stream().toArray();
    Op[] ops = new Op[nodes.length];
    int[][] operands = new int[3][nodes.length];
    double[] literals = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      int node = nodes[i];
      ops[i] = graph.op(node);
      switch (ops[i]) {
        case CONSTANT -> literals[i] = graph.value(node);
        case VARIABLE, PARAMETER -> operands[0][i] = graph.operand(node, 0);
        case SIDE -> operands[0][i] = switchOfSide.applyAsInt(node);
        default -> {
          for (int k = 0; k < ops[i].arity(); k++) {
            operands[k][i] = Arrays.binarySearch(nodes, graph.operand(node, k));
          }
        }
      }
    }
    return new Instructions(
        ops,
        operands,
        literals,
        Arrays.stream(outputs).map(output -> Arrays.binarySearch(nodes, output)).toArray());
  }

  /** Runs the code without compiling it. */
  void interpret(double[] x, double[] p, double[] sides, double[] vector) {
    double[] values = new double[ops.length];
    for (int i = 0; i < ops.length; i++) {
      int first = operands[0][i];
      values[i] =
          switch (ops[i]) {
            case CONSTANT, OPAQUE -> literals[i];
            case VARIABLE -> x[first];
            case PARAMETER -> p[first];
            case SIDE -> sides[first];
            default -> ops[i].apply(values[first], values[operands[1][i]], values[operands[2][i]]);
          };
    }
    for (int k = 0; k < outputs.length; k++) {
      vector[k] = values[outputs[k]];
    }
  }
}
