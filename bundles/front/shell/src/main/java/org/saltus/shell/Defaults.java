package org.saltus.shell;

import java.io.IOException;
import java.util.Collections;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Names;

/**
 * The defaults of options, from the Config Admin PID org.saltus. They are read afresh for each
 * command.
 */
final class Defaults {
  private static final String PID = "org.saltus";
  private static final List<String> KEYS =
      List.of("tolerance", "integrator", "effort", "samples", "normalize", "threads");

  /** The keys that Config Admin, File Install and Karaf add for themselves. */
  private static final Pattern OF_CONTAINER =
      Pattern.compile("(service|felix|karaf|osgi|org\\.apache)\\..*|[.:].*");

  private Defaults() {}

  static Map<String, String> read(@Nullable ConfigurationAdmin admin) {
    Map<String, String> defaults = new HashMap<>();

    try {
      Configuration[] found =
          admin == null ? null : admin.listConfigurations("(service.pid=" + PID + ")");
      Dictionary<String, Object> properties = found == null ? null : found[0].getProperties();
      if (properties != null) {

        Collections.list(properties.keys()).stream()
            .filter(key -> !OF_CONTAINER.matcher(key).matches())
            .forEach(
                key ->
                    defaults.put(
                        "--" + Names.require(key, KEYS, "key of the configuration " + PID + ","),
                        String.valueOf(properties.get(key)).strip()));
      }
    } catch (IOException | InvalidSyntaxException e) {
      throw new SaltusException(
          Reason.UNAVAILABLE, "The configuration " + PID + " cannot be read: " + e.getMessage());
    }
    return defaults;
  }
}
