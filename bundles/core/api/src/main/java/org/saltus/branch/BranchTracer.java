package org.saltus.branch;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Settings;
import org.saltus.model.Model;

/** The service that follows branches. */
@ProviderType
public interface BranchTracer {
  /**
   * The branch of the cycle that these settings give or, if there is none, of one elsewhere in the
   * range. If it cannot go on, or its thread is interrupted, it gives what it has.
   *
   * @param at the values at which every cycle of the branch is wanted in full
   * @param switching whether to follow the branches that begin on it too
   */
  Branch trace(
      Model model,
      Settings settings,
      String parameter,
      double low,
      double high,
      List<Double> at,
      boolean switching);
}
