package org.saltus.cycle;

import org.osgi.annotation.versioning.ProviderType;
import org.saltus.Settings;
import org.saltus.model.Model;

/** The service that finds limit cycles. */
@ProviderType
public interface CycleFinder {
  /** The stable cycle that the start comes to, or a refusal that says why there is none. */
  LimitCycle find(Model model, Settings settings);
}
