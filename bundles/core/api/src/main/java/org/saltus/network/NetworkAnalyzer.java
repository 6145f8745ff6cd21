package org.saltus.network;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.SparseMatrix;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.iprc.PhaseResponse;

/** The service that analyses networks of like oscillators. */
@ProviderType
public interface NetworkAnalyzer {
  /**
   * The network θᵢ' = 1/T + dᵢ + E Σⱼ Wᵢⱼ H(θⱼ - θᵢ).
   *
   * @param weights W, in which column j drives row i
   * @param strength E
   * @param phases the start, in cycles
   * @param detunings the dᵢ
   */
  Network network(
      InteractionFunction interaction,
      SparseMatrix weights,
      double strength,
      double[] phases,
      double[] detunings);

  /** The master stability function of a coupling that vanishes when the two agree. */
  MasterStability masterStability(PhaseResponse response, Drive coupling);

  /** The eigenvalues of a graph's Laplacian but the zero, as real and imaginary parts. */
  List<double[]> laplacianEigenvalues(SparseMatrix weights);
}
