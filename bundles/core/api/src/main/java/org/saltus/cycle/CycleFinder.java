package org.saltus.cycle;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Settings;
import org.saltus.model.Model;

/** The service that finds limit cycles. */
@ProviderType
public interface CycleFinder {
  /** The stable cycle that the start comes to, or a refusal that says why there is none. */
  LimitCycle find(Model model, Settings settings);

  /**
   * The stable cycle near one that this finder found at nearby parameters, if there is one. It
   * passes every test that {@link #find} makes of a cycle itself, but need not be the one the start
   * comes to.
   */
  Optional<LimitCycle> follow(LimitCycle neighbour, Settings settings);

  /**
   * A cycle of this finder in the family of a parameter, facing the way in which that rises. {@code
   * span} is the width of its range.
   */
  FamilyMember family(LimitCycle cycle, String parameter, double span);
}
