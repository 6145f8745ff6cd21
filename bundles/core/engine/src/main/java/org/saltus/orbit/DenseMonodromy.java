package org.saltus.orbit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.flow.Propagator;
import org.saltus.flow.SolvedPiece;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;

/** The monodromy of a small model, as a matrix. */
final class DenseMonodromy implements Monodromy {
  private final List<Propagator> propagators;
  private final double[][] matrix;
  private final double[] unit;
  private final double[] field;
  private final double[] normal;

  /** DP, in the lap's units. */
  private final double[][] returnMap;

  private final Lazy<List<BlockSpectrum>> spectra;

  DenseMonodromy(Linearisation flow) {
    propagators = flow.propagators();
    matrix = flow.matrix(propagators);
    unit = flow.lap.unit();
    field = flow.field;
    normal = flow.section.normal();
    double[][] columns = Matrices.transpose(matrix);
    Arrays.setAll(columns, j -> flow.inSection(columns[j]));
    returnMap = Matrices.scaled(Matrices.transpose(columns), unit);
    double size = Matrices.largest(Matrices.scaled(matrix, unit));
    spectra =
        new Lazy<>(
            () ->
                Lists.map(
                    flow.blocks(this::unitVector),
                    block -> flow.spectrum(block, block.part(matrix), size)));
  }

  @Override
  public double[][] matrix() {
    return matrix;
  }

  @Override
  public double[] mapped(double[] displacement) {
    return Vectors.product(Matrices.times(returnMap, Vectors.quotient(displacement, unit)), unit);
  }

  @Override
  public Optional<double[]> correction(double[] miss, double damping) {
    return solve(returnMap, 1 + damping, Vectors.quotient(miss, unit))
        .map(change -> Vectors.product(change, unit));
  }

  @Override
  public Optional<double[]> influence(double[] weights) {
    return solve(Matrices.transpose(returnMap), 1, Vectors.product(weights, unit))
        .map(y -> Vectors.quotient(y, unit));
  }

  private static Optional<double[]> solve(double[][] map, double shift, double[] right) {
    return Matrices.solve(Matrices.subtractedFrom(shift, map), right, ReturnMap.LAP_ROUNDING);
  }

  @Override
  public Optional<Propagator.Solution> adjointAlong(SolvedPiece piece, double[] end) {
    for (Propagator propagator : propagators) {
      if (propagator.endsWith(piece)) {
        return propagator.adjoint(end);
      }
    }
    return Optional.empty();
  }

  @Override
  public double trivialMultiplier() {
    return Vectors.dot(normal, Matrices.times(matrix, field)) / Vectors.dot(normal, field);
  }

  @Override
  public Optional<double[]> unitVector() {
    int n = unit.length;
    double[][] scaled = Matrices.scaled(matrix, unit);
    double[] direction = Vectors.unit(Vectors.quotient(field, unit));
    // Mᵀ - I is singular, and F is not in its range, so bordering it with F makes it regular.
    double[][] bordered = Matrices.zeros(n + 1, n + 1);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        bordered[i][j] = scaled[j][i] - (i == j ? 1 : 0);
      }
      bordered[i][n] = direction[i];
      bordered[n][i] = direction[i];
    }
    double[] right = new double[n + 1];
    right[n] = 1;
    // A stiff cycle's unit multiplier is computed less well than its vector, which one more lap
    // cleans.
    return Matrices.solve(bordered, right, 0)
        .map(z -> Vectors.quotient(Matrices.transposeTimes(scaled, Arrays.copyOf(z, n)), unit));
  }

  @Override
  public List<BlockSpectrum> spectra(boolean all) {
    return spectra.get();
  }
}
