package org.saltus.sweep;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.SaltusException;
import org.saltus.coupling.LockedState;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseResponse;

/** What a sweep found at one point of its grid. */
@ProviderType
public interface SweepPoint {
  /** The sweep. */
  Sweep sweep();

  /** A fingerprint of the model, the grid and the settings. */
  String fingerprint();

  /** The place in the grid, from 0. */
  long index();

  /** The value of every parameter. */
  Map<String, Double> parameters();

  /** Whether the cycle was found from its neighbour's. */
  boolean continued();

  /** The cycle, if there is one. */
  default Optional<LimitCycle> cycle() {
    return response().map(PhaseResponse::cycle);
  }

  /** The iPRC, if there is one. A forced cycle has none. */
  Optional<PhaseResponse> response();

  /** The locked states, if the sweep has a pair. */
  List<LockedState> locked();

  /** Why there is no cycle, or no answer for it. */
  Optional<SaltusException> refusal();
}
