package org.saltus.iprc;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;

/** The iPRC measured by kicking the oscillator, with no use of the adjoint. */
@ProviderType
public interface DirectCheck {
  /** The phases at which it was measured. */
  double[] phases();

  /**
   * The measured iPRC, in cycles: a row for each phase. With {@link #directions()}, it is the
   * vector nearest to the computed one that has the measured slope.
   */
  Matrix measured();

  /**
   * For each phase, the one direction of its kicks, where kicking every variable would cost too
   * much.
   */
  Optional<Matrix> directions();

  /** The largest difference from the computed iPRC, as a share of the largest |z|. */
  double error();
}
