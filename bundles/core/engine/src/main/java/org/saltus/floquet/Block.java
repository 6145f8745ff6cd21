package org.saltus.floquet;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.saltus.SparseMatrix;
import org.saltus.model.Model;

/**
 * A strongly connected group of variables. In such groups every factor of a lap is block
 * triangular, so the multipliers of the whole are those of the blocks. Taken apart, they keep their
 * digits: n like stages in a row, taken together, turn an error e into its nth root.
 *
 * @param variables the indices of its variables, rising; not to be changed
 * @param trivial whether it is the oscillator itself, which has the trivial multiplier
 */
@SuppressWarnings("ArrayRecordComponent")
public record Block(int[] variables, boolean trivial) {
  /** All of so many variables, as one block. */
  public static Block whole(int size) {
    return new Block(IntStream.range(0, size).toArray(), true);
  }

  /**
   * The blocks of a cycle. Those before the oscillator are at rest, and those after it have no say
   * in the phase, so it alone has a share in F·z.
   *
   * @param parameters the parameters; NaN stands for any value
   * @param field F at some point of the cycle
   * @param adjoint z there, of any length; it is asked for only if there are several blocks
   */
  public static List<Block> of(
      Model model, double[] parameters, double[] field, Supplier<Optional<double[]>> adjoint) {
    // Two variables have only one multiplier to find.
    List<int[]> groups =
        field.length <= 2
            ? List.of()
            : model.structure().map(structure -> structure.blocks(parameters)).orElse(List.of());
    double[] z = groups.size() < 2 ? null : adjoint.get().orElse(null);
    if (z == null) {
      return List.of(whole(field.length));
    }
    int[] oscillator =
        Collections.max(
            groups,
            Comparator.comparingDouble(
                group -> Math.abs(IntStream.of(group).mapToDouble(i -> field[i] * z[i]).sum())));
    return groups.stream().map(group -> new Block(group, group[0] == oscillator[0])).toList();
  }

  /** The number of its variables. */
  public int size() {
    return variables.length;
  }

  /** The number of its multipliers, but for the trivial one. */
  public int count() {
    return variables.length - (trivial ? 1 : 0);
  }

  /** Its components of a vector. */
  public double[] part(double[] vector) {
    double[] part = new double[variables.length];
    Arrays.setAll(part, k -> vector[variables[k]]);
    return part;
  }

  /** Its rows and columns of a matrix. */
  public double[][] part(double[][] matrix) {
    double[][] part = new double[variables.length][];
    Arrays.setAll(part, k -> part(matrix[variables[k]]));
    return part;
  }

  /** The vector of all variables that has these components in the block, and is 0 outside it. */
  public double[] embedded(double[] part, int dimension) {
    double[] vector = new double[dimension];
    for (int k = 0; k < part.length; k++) {
      vector[variables[k]] = part[k];
    }
    return vector;
  }

  /** What keeps of a square matrix only the entries that lie within one of these blocks. */
  public static UnaryOperator<SparseMatrix> diagonal(List<Block> blocks, int dimension) {
    if (blocks.size() == 1 && blocks.get(0).size() == dimension) {
      return matrix -> matrix;
    }
    int[] owners = new int[dimension];
    for (int b = 0; b < blocks.size(); b++) {
      for (int i : blocks.get(b).variables) {
        owners[i] = b + 1;
      }
    }
    return matrix -> {
      int[] starts = new int[dimension + 1];
      int[] columns = new int[matrix.entries()];
      double[] values = new double[columns.length];
      for (int i = 0; i < dimension; i++) {
        starts[i + 1] = matrix.start(i + 1);
        for (int k = starts[i]; k < starts[i + 1]; k++) {
          columns[k] = matrix.column(k);
          values[k] = owners[i] > 0 && owners[i] == owners[columns[k]] ? matrix.value(k) : 0;
        }
      }
      return SparseMatrix.of(dimension, starts, columns, k -> values[k]);
    };
  }
}
