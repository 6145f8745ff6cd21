package org.saltus.equations.graph;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.model.SmoothMap;
import org.saltus.support.AdjointField;

/** Some nodes of a graph as one function of x, p and the sides, with derivatives made on demand. */
public final class VectorFunction {
  static final BinaryOperator<double[]> NO_FEATURES = (x, p) -> new double[0];

  private final Graph graph;
  private final int[] outputs;
  private final IntUnaryOperator switchOfSide;
  private final Map<Integer, Program> byParameter = new ConcurrentHashMap<>();
  private volatile @Nullable Program value;
  private volatile @Nullable JacobianProgram jacobian;

  VectorFunction(Graph graph, int[] outputs, IntUnaryOperator switchOfSide) {
    this.graph = graph;
    this.outputs = outputs;
    this.switchOfSide = switchOfSide;
  }

  /** The function with these sides put in. */
  SmoothMap in(double[] sides, boolean affine, BinaryOperator<double[]> features) {
    return new WithSides(sides, affine, features);
  }

  private final class WithSides implements SmoothMap, AdjointField {
    private final double[] sides;
    private final boolean affine;
    private final BinaryOperator<double[]> features;

    WithSides(double[] sides, boolean affine, BinaryOperator<double[]> features) {
      this.sides = sides;
      this.affine = affine;
      this.features = features;
    }

    @Override
    public double[] features(double[] x, double[] p) {
      return features.apply(x, p);
    }

    @Override
    public void evaluate(double[] x, double[] p, double[] out) {
      valueProgram().run(x, p, sides, out);
    }

    @Override
    public void jacobian(double[] x, double[] p, double[][] out) {
      jacobianProgram(x.length).dense(x, p, sides, out);
    }

    @Override
    public SparseMatrix sparseJacobian(double[] x, double[] p, int components) {
      return jacobianProgram(x.length).sparse(x, p, sides);
    }

    @Override
    public Product transposeTimes(double[] p, int dimension, int vectors) {
      return jacobianProgram(dimension).transposeTimes(p, sides, vectors);
    }

    @Override
    public void parameterDerivative(double[] x, double[] p, int index, double[] out) {
      byParameter
          .computeIfAbsent(index, VectorFunction.this::parameterProgram)
          .run(x, p, sides, out);
    }

    @Override
    public boolean isAffine() {
      return affine;
    }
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

  private JacobianProgram jacobianProgram(int dimension) {
    JacobianProgram program = jacobian;
    if (program == null) {
      synchronized (graph) {
        program = new JacobianProgram(graph, outputs, dimension, switchOfSide);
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
      return new Program(Instructions.of(graph, nodes, switchOfSide));
    }
  }
}
