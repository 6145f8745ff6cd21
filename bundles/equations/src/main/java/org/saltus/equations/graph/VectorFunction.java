package org.saltus.equations.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.model.SmoothMap;
import org.saltus.support.Interruption;

/** Some nodes of a graph as one function of x, p and the sides, with derivatives made on demand. */
public final class VectorFunction {
  static final BinaryOperator<double[]> NO_FEATURES = (x, p) -> new double[0];

  private final Graph graph;
  private final int[] outputs;
  private final IntUnaryOperator switchOfSide;
  private final Map<Integer, Program> byParameter = new ConcurrentHashMap<>();
  private volatile @Nullable Program value;
  private volatile @Nullable Program jacobian;

  VectorFunction(Graph graph, int[] outputs, IntUnaryOperator switchOfSide) {
    this.graph = graph;
    this.outputs = outputs;
    this.switchOfSide = switchOfSide;
  }

  /** The function with these sides put in. */
  SmoothMap in(double[] sides, boolean affine, BinaryOperator<double[]> features) {
    return new SmoothMap() {
      @Override
      public double[] features(double[] x, double[] p) {
        return features.apply(x, p);
      }

      @Override
      public void evaluate(double[] x, double[] p, double[] out) {
        valueProgram().vector(x, p, sides, out);
      }

      @Override
      public void jacobian(double[] x, double[] p, double[][] out) {
        jacobianProgram(x.length).matrix(x, p, sides, out);
      }

      @Override
      public void parameterDerivative(double[] x, double[] p, int index, double[] out) {
        byParameter
            .computeIfAbsent(index, VectorFunction.this::parameterProgram)
            .vector(x, p, sides, out);
      }

      @Override
      public boolean isAffine() {
        return affine;
      }
    };
  }

  // Two threads may both make a program, which is harmless: the two are equal.
  private Program valueProgram() {
    Program program = value;
    if (program == null) {
      program = vectorProgram(outputs);
      value = program;
    }
    return program;
  }

  private Program jacobianProgram(int dimension) {
    Program program = jacobian;
    if (program == null) {
      synchronized (graph) {
        Derivatives derivatives = new Derivatives(graph, outputs);
        List<Instructions.Output> entries = new ArrayList<>();
        for (int j = 0; j < dimension; j++) {
          Interruption.check();
          int[] column = derivatives.by(Op.VARIABLE, j);
          for (int i = 0; i < column.length; i++) {
            if (column[i] != Graph.ZERO) {
              entries.add(new Instructions.Output(column[i], i, j));
            }
          }
        }
        program = new Program(Instructions.of(graph, entries, switchOfSide));
      }
      jacobian = program;
    }
    return program;
  }

  private Program parameterProgram(int index) {
    synchronized (graph) {
      return vectorProgram(new Derivatives(graph, outputs).by(Op.PARAMETER, index));
    }
  }

  private Program vectorProgram(int[] nodes) {
    synchronized (graph) {
      return new Program(
          Instructions.of(
              graph,
              IntStream.range(0, nodes.length)
                  .mapToObj(i -> new Instructions.Output(nodes[i], i, -1))
                  .toList(),
              switchOfSide));
    }
  }
}
