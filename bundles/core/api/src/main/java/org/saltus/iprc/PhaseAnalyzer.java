package org.saltus.iprc;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.State;

/** The service that computes how the phase of a cycle responds. */
@ProviderType
public interface PhaseAnalyzer {
  /** The iPRC, whose errors the cycle's accuracy bounds. */
  PhaseResponse response(LimitCycle cycle);

  /** Measures the iPRC again at up to 32 of the phases k / samples, clear of crossings. */
  DirectCheck check(PhaseResponse response, int samples);

  /** The asymptotic phase of a state, in [0, 1), or a refusal if it does not come to the cycle. */
  double phaseOf(PhaseResponse response, State state);

  /**
   * The response to adding {@code kick} to the variables, at the phases k / samples and between.
   */
  KickResponse kick(PhaseResponse response, double[] kick, int samples);

  /** The level curves of the phases k / count, round the cycle of a planar model. */
  List<Isochron> isochrons(PhaseResponse response, int count);
}
