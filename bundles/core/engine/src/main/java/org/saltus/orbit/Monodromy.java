package org.saltus.orbit;

import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.saltus.floquet.BlockSpectrum;
import org.saltus.flow.Propagator;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;
import org.saltus.support.Budget;

/**
 * The derivative M of a lap's end by its start at fixed time, and with it the derivative DP of the
 * return map. Vectors are in the model's units. Safe to use from several threads.
 */
public interface Monodromy {
  /** With more variables than this, a few vectors at a time cost less than the matrix. */
  int MOST_FOR_MATRIX = 24;

  /**
   * The monodromy to this tolerance, in the way that suits its size. The budget pays for its laps.
   */
  static Monodromy of(
      PreparedOscillator oscillator,
      Lap lap,
      PoincareSection section,
      double tolerance,
      Budget budget) {
    Linearisation flow = new Linearisation(oscillator, lap, section, tolerance, budget);
    return lap.unit().length > MOST_FOR_MATRIX
        ? new KrylovMonodromy(flow)
        : new DenseMonodromy(flow);
  }

  /** M itself. Not to be changed. */
  double[][] matrix();

  /** DP v. */
  double[] mapped(double[] displacement);

  /** The δ with (1 + damping - DP) δ = miss: with no damping, Newton's step. */
  Optional<double[]> correction(double[] miss, double damping);

  /** The y with (1 - DPᵀ) y = w: how w·δ depends on the miss. */
  Optional<double[]> influence(double[] weights);

  /** The factor by which M stretches the field: 1 on a true cycle. */
  double trivialMultiplier();

  /** The left eigenvector of M for the multiplier 1, of any length. */
  Optional<double[]> unitVector();

  /** The periodic adjoint at the start of a piece, if that is known without going round. */
  default Optional<double[]> adjointAt(SolvedPiece piece) {
    return Optional.empty();
  }

  /**
   * The adjoint that has this value at the end of a piece, on its clock, if that is known without
   * integrating. It goes on into any earlier part that was cut from the piece.
   */
  default Optional<Propagator.Solution> adjointAlong(SolvedPiece piece, double[] end) {
    return Optional.empty();
  }

  /** For each block, all the multipliers, or as many of the leading ones as are cheap to find. */
  List<BlockSpectrum> spectra(boolean all);

  /** The leading multipliers but for the trivial one. */
  default List<Complex> transverse() {
    return BlockSpectrum.values(spectra(false));
  }
}
