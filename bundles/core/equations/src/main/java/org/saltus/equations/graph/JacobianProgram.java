package org.saltus.equations.graph;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.SparseMatrix;
import org.saltus.support.AdjointField;
import org.saltus.support.Interruption;

/**
 * Evaluates a Jacobian, from any thread. Only entries that can be other than 0 count, and equal
 * ones are computed once.
 */
final class JacobianProgram {
  /**
   * A Jacobian of more entries than this is worth remembering, since that of a large network is
   * often constant.
   */
  private static final int WORTH_REMEMBERING = 1000;

  private final SparseMatrix pattern;

  /** For each entry, which of the distinct values it has. */
  private final int[] sources;

  private final int distinct;
  private final Program program;
  private final Map<Integer, Program> products = new ConcurrentHashMap<>();
  private volatile @Nullable Remembered last;

  private record Remembered(double[] values, SparseMatrix matrix) {}

  /** The derivatives of these nodes by so many variables. Hold the graph's lock. */
  JacobianProgram(Graph graph, int[] outputs, int width, IntUnaryOperator switchOfSide) {

    Derivatives derivatives = new Derivatives(graph, outputs);
    int[][] byVariable = new int[width][];
    for (int j = 0; j < width; j++) {
      Interruption.check();
      byVariable[j] = derivatives.by(Op.VARIABLE, j);
    }
    int[] starts = new int[outputs.length + 1];
    Map<Integer, Integer> places = new LinkedHashMap<>();
    IntStream.Builder columnsFound = IntStream.builder();
    IntStream.Builder sourcesFound = IntStream.builder();
    for (int i = 0; i < outputs.length; i++) {
      starts[i + 1] = starts[i];
      for (int j = 0; j < width; j++) {
        if (byVariable[j][i] != Graph.ZERO) {
          starts[i + 1]++;
          columnsFound.add(j);
          sourcesFound.add(places.computeIfAbsent(byVariable[j][i], node -> places.size()));
        }
      }
    }
    pattern = SparseMatrix.of(width, starts, columnsFound.build().toArray(), entry -> 1);
    sources = sourcesFound.build().toArray();
    distinct = places.size();
    program =
        new Program(
            Instructions.of(
                graph,
                places.keySet().stream().mapToInt(Integer::intValue).toArray(),
                switchOfSide));
  }

  SparseMatrix sparse(double[] x, double[] p, double[] sides) {
    double[] values = values(x, p, sides);
    Remembered known = last;
    if (known != null && Arrays.equals(values, known.values())) {
      return known.matrix();
    }
    SparseMatrix matrix = pattern.with(values, sources);
    if (sources.length > WORTH_REMEMBERING) {
      last = new Remembered(values, matrix);
    }
    return matrix;
  }

  void dense(double[] x, double[] p, double[] sides, double[][] out) {
    double[] values = values(x, p, sides);
    for (double[] row : out) {
      Arrays.fill(row, 0);
    }
    for (int i = 0; i < pattern.rows(); i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
        out[i][pattern.column(k)] = values[sources[k]];
      }
    }
  }

  /** The transpose times so many vectors, as straight-line code on the distinct values. */
  AdjointField.Product transposeTimes(double[] p, double[] sides, int count) {
    Program product = products.computeIfAbsent(count, this::productProgram);
    double[] values = new double[distinct];
    return (x, vectors, out) -> {
      program.run(x, p, sides, values);
      product.run(vectors, values, sides, out);
    };
  }

  private Program productProgram(int count) {
    int n = pattern.rows();
    Graph graph = new Graph();
    int[] sums = new int[count * n];
    for (int from = 0; from < sums.length; from += n) {
      for (int i = 0; i < n; i++) {
        int weight = graph.leaf(Op.VARIABLE, from + i);
        for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
          int j = from + pattern.column(k);
          sums[j] =
              graph.apply(
                  Op.ADD,
                  sums[j],
                  graph.apply(Op.MULTIPLY, graph.leaf(Op.PARAMETER, sources[k]), weight));
        }
      }
    }
    return new Program(Instructions.of(graph, sums, side -> side));
  }

  private double[] values(double[] x, double[] p, double[] sides) {
    double[] values = new double[distinct];
    program.run(x, p, sides, values);
    return values;
  }
}
