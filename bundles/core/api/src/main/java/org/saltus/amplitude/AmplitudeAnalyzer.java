package org.saltus.amplitude;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Matrix;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseResponse;

/**
 * The service that finds a cycle's Floquet modes, and the isostable coordinates that go with them.
 */
@ProviderType
public interface AmplitudeAnalyzer {
  /**
   * The modes of so many exponents after the trivial one, in their order. There are fewer if the
   * other multipliers are exactly 0.
   */
  List<FloquetMode> modes(LimitCycle cycle, int count);

  /** Measures the responses again, from small kicks at up to 32 of the phases k / samples. */
  List<Check> check(List<FloquetMode> modes, int samples);

  /**
   * Level curves of the isostable coordinate of a planar model, so many on each side of its cycle.
   */
  List<Isostable> isostables(PhaseResponse response, int count);

  /** A response, as kicks show it. */
  @ProviderType
  interface Check {
    /** The phases. */
    double[] phases();

    /** A row for each: the real parts, then the imaginary parts. */
    Matrix measured();

    /** The largest difference from the computed response, as a share of that at the same phase. */
    double error();
  }

  /** The states that are equally far from having settled. */
  @ProviderType
  interface Isostable {
    /** The coordinate there; its modulus, if the multiplier is negative. */
    double level();

    /** The curve, as short lines: a row for each, with the two variables at both its ends. */
    Matrix lines();
  }
}
