package org.saltus.network;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;
import org.saltus.model.Model;

/** A network with its start. Each answer is computed when it is first asked for. */
@ProviderType
public interface Network {
  /** The locked state that the start comes to; if there is none, a warning says why. */
  Optional<Locked> locked();

  /** The stability of all nodes moving as one; empty if they cannot. */
  Optional<Synchrony> synchrony();

  /** The phases in [0, 1) that the phase model gives: a row for each of these rising times. */
  Matrix predict(double[] times);

  /** The asymptotic phases in the full network. If it has fewer rows, a warning says why. */
  Matrix simulate(double[] times);

  /**
   * The full network as one model, whose strength is a parameter. It starts in any locked state.
   */
  Model model();

  /** What the user should be told with the answers given so far. */
  List<String> warnings();

  /** Phase differences that do not change. */
  @ProviderType
  interface Locked {
    /** Each node's phase less the first's, in [0, 1). */
    double[] phases();

    /** The common frequency. */
    double frequency();

    /** Whether every disturbance dies away. */
    boolean isStable();

    /** The decay of the slowest mode: infinite if all sit on jumps of H, and NaN if unknown. */
    double rate();
  }

  /** All nodes moving as one. */
  @ProviderType
  interface Synchrony {
    /** The decay of the slowest mode by H: infinite at a jump of H, and NaN if unknown. */
    double weakRate();

    /** The largest transverse Floquet exponent; NaN, with a warning, if it has none. */
    double exponent();

    /** The function that this comes from. */
    Optional<MasterStability> masterStability();
  }
}
