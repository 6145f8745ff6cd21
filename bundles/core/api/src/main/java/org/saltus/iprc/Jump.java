package org.saltus.iprc;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;
import org.saltus.cycle.Crossing;

/** The jump of the iPRC at one crossing. */
@ProviderType
public interface Jump {
  /** The crossing. */
  Crossing crossing();

  /** The iPRC just before, z⁻. */
  double[] before();

  /** The iPRC just after, z⁺. */
  double[] after();

  /** The jump matrix M, with z⁺ = M z⁻; empty where the saltation matrix is singular. */
  Optional<Matrix> matrix();

  /** The paper's C, whose rows are F⁺ and a tangent basis; empty unless the crossing is simple. */
  Optional<Matrix> c();

  /** The paper's D, whose rows are F⁻ and the same basis; empty unless the crossing is simple. */
  Optional<Matrix> d();
}
