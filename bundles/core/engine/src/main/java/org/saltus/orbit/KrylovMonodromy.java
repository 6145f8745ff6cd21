package org.saltus.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.saltus.floquet.Block;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.numerics.Krylov;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;

/**
 * The monodromy of a large model, known only on the few directions that a lap does not forget. Its
 * work is in the lap's units: forwards for Newton's step, and backwards for z.
 */
final class KrylovMonodromy implements Monodromy {

  /** The accuracy of vectors that go round an exact lap. */
  private static final double EXACT = 1e-13;

  /**
   * Newton's step may leave this share of the miss, and the signs of an influence need only that.
   */
  private static final double STEP_SHARE = 1e-5;

  private static final double ROUGH_SHARE = 0.1;

  private final Linearisation flow;
  private final double[] unit;
  private final double accuracy;
  private final Krylov forwards;
  private final Krylov backwards;
  private final Lazy<Optional<double[]>> unitVector = new Lazy<>(this::solvedUnitVector);

  /** For each block, its spectrum: the whole of it or not, as asked. */
  private final Lazy<List<Function<Boolean, BlockSpectrum>>> spectra = new Lazy<>(this::byBlocks);

  KrylovMonodromy(Linearisation flow) {
    this.flow = flow;
    unit = flow.lap.unit();
    accuracy = flow.lap.isExact() ? EXACT : flow.tolerance;
    forwards =
        new Krylov(
            vectors ->
                each(
                    flow.pushed(each(vectors, v -> Vectors.product(v, unit))),
                    v -> Vectors.quotient(flow.inSection(v), unit)),
            unit.length);
    UnaryOperator<double[][]> transposed =
        vectors ->
            each(
                flow.pulled(each(vectors, z -> flow.acrossFlow(Vectors.quotient(z, unit)))),
                z -> Vectors.product(z, unit));
    backwards = new Krylov(transposed, unit.length);
  }

  private static double[][] each(double[][] vectors, UnaryOperator<double[]> change) {
    return Arrays.stream(vectors).map(change).toArray(double[][]::new);
  }

  @Override
  public double[][] matrix() {
    return flow.matrix(flow.propagators());
  }

  @Override
  public double[] mapped(double[] displacement) {
    return flow.inSection(flow.pushed(new double[][] {displacement})[0]);
  }

  @Override
  public synchronized Optional<double[]> correction(double[] miss, double damping) {
    return forwards
        .solve(1 + damping, Vectors.quotient(miss, unit), STEP_SHARE, 0)
        .map(change -> Vectors.product(change, unit));
  }

  @Override
  public synchronized Optional<double[]> influence(double[] weights) {
    return backwards
        .solve(1, Vectors.product(weights, unit), ROUGH_SHARE, 0)
        .map(y -> Vectors.quotient(y, unit));
  }

  @Override
  public double trivialMultiplier() {
    return Vectors.dot(flow.section.normal(), flow.pushed(new double[][] {flow.field})[0])
        / Vectors.dot(flow.section.normal(), flow.field);
  }

  @Override
  public Optional<double[]> unitVector() {
    return unitVector.get();
  }

  /** With z = n + y and F·y = 0, Mᵀz = z becomes (1 - DPᵀ) y = Mᵀn - n. */
  private synchronized Optional<double[]> solvedUnitVector() {
    double[] normal = flow.section.normal();
    double[] right = flow.acrossFlow(flow.pulled(new double[][] {normal})[0]);
    return backwards
        .solve(1, Vectors.product(right, unit), accuracy / 10, Math.ulp(1.0))
        .map(y -> Vectors.plus(normal, 1, flow.acrossFlow(Vectors.quotient(y, unit))));
  }

  @Override
  public List<BlockSpectrum> spectra(boolean all) {
    return spectra.get().stream().map(spectrum -> spectrum.apply(all)).toList();
  }

  private List<Function<Boolean, BlockSpectrum>> byBlocks() {
    List<Function<Boolean, BlockSpectrum>> found = new ArrayList<>();
    List<Block> small = new ArrayList<>();
    for (Block block : flow.blocks(this::unitVector)) {
      if (block.size() > MOST_FOR_MATRIX) {
        found.add(new KrylovSpectrum(flow, block, accuracy)::get);
      } else {
        small.add(block);
      }
    }
    List<double[][]> parts = flow.parts(small);
    for (int b = 0; b < small.size(); b++) {
      double size = Matrices.largest(Matrices.scaled(parts.get(b), small.get(b).part(unit)));
      BlockSpectrum spectrum = flow.spectrum(small.get(b), parts.get(b), size);
      found.add(all -> spectrum);
    }
    return found;
  }
}
