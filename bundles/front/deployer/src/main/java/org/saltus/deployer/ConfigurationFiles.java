package org.saltus.deployer;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Collectors;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.ConfigurationAdmin;
import org.saltus.SaltusException;
import org.saltus.support.file.TextFile;

/** Gives Config Admin each PID.cfg file of the deploy folder, as Karaf does for its etc folder. */
final class ConfigurationFiles {
  private final BundleContext context;

  ConfigurationFiles(BundleContext context) {
    this.context = context;
  }

  static boolean reads(Path file) {
    return file.toString().endsWith(".cfg");
  }

  /** Sets the configuration from the file, or deletes it if the file has gone. */
  void update(Path file) {
    ServiceReference<ConfigurationAdmin> reference =
        context.getServiceReference(ConfigurationAdmin.class);
    ConfigurationAdmin admin = reference == null ? null : context.getService(reference);
    if (admin == null) {
      Publisher.complain(file + " needs Config Admin, which is not running.");
      return;
    }
    try {
      var configuration =
          admin.getConfiguration(
              String.valueOf(file.getFileName()).replaceFirst("\\.cfg$", ""), "?");
      if (Files.exists(file)) {
        Properties properties = new Properties();
        properties.load(new StringReader(TextFile.open(file, file.toString()).text()));
        configuration.update(
            FrameworkUtil.asDictionary(
                properties.stringPropertyNames().stream()
                    .collect(Collectors.toMap(key -> key, properties::getProperty))));
      } else {
        configuration.delete();
      }
    } catch (IOException | IllegalArgumentException | SaltusException e) {
      Publisher.complain(file + " cannot be read as lines of key=value: " + e.getMessage());
    } finally {
      context.ungetService(reference);
    }
  }
}
