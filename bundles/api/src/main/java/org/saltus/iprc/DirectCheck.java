package org.saltus.iprc;

import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;

/** The iPRC measured by kicking the oscillator, with no use of the adjoint. */
@ProviderType
public interface DirectCheck {
  /** The phases at which it was measured. */
  double[] phases();

  /** The measured iPRC, in cycles: a row for each phase. */
  Matrix measured();

  /** The largest difference from the computed iPRC, as a share of the largest |z|. */
  double error();
}
