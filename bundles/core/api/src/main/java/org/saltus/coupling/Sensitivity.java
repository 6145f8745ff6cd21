package org.saltus.coupling;

import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;
import org.saltus.iprc.PhaseResponse;

/** How the period depends on the parameters. */
@ProviderType
public interface Sensitivity {
  /** The iPRC that it comes from. */
  PhaseResponse response();

  /** The derivative dT/dp of each parameter that has one, falling in |p dT/dp|. */
  Map<String, Double> derivatives();

  /** The parameters that have none, each with the reason. */
  Map<String, String> omitted();

  /** What the user should be told beside the cycle's own warnings. */
  List<String> warnings();
}
