package org.saltus.deployer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;
import org.saltus.support.file.FileFaults;

/** Installs, starts and removes the bundles of the deploy folder. For one thread at a time. */
final class Installer {
  private static final int REFRESH_SECONDS = 10;

  private final BundleContext context;
  private final Map<Path, Bundle> bundles = new LinkedHashMap<>();
  private final Set<Bundle> complainedOf = new HashSet<>();
  private final List<Bundle> removed = new ArrayList<>();
  private boolean changed;

  Installer(BundleContext context) {
    this.context = context;
  }

  /**
   * A broken file still removes the bundle that it replaces: that is no longer what the user means.
   */
  void install(Path file) {
    uninstall(file);
    try (JarFile jar = new JarFile(file.toFile());
        InputStream in = Files.newInputStream(file)) {
      Manifest manifest = jar.getManifest();
      if (manifest == null
          || manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME) == null) {
        Publisher.complain(
            file + " is a jar but not a bundle. Give its manifest a Bundle-SymbolicName.");
        return;
      }
      bundles.put(file, context.installBundle(file.toUri().toString(), in));
      changed = true;
    } catch (IOException e) {
      Publisher.complain(
          file + " is not a whole jar (" + FileFaults.cause(e) + "). Copy it again.");
    } catch (BundleException e) {
      Publisher.complain(file + " cannot be installed: " + e.getMessage());
    }
  }

  void uninstall(Path file) {
    Bundle bundle = bundles.remove(file);
    if (bundle != null && bundle.getState() != Bundle.UNINSTALLED) {
      try {
        complainedOf.remove(bundle);
        bundle.uninstall();
        removed.add(bundle);
        changed = true;
      } catch (BundleException e) {
        System.err.println(file + " could not be removed: " + e.getMessage());
      }
    }
  }

  /**
   * Starts whatever is not running, since a new bundle may be what an earlier one was waiting for.
   */
  void startAll() {
    if (!changed) {
      return;
    }
    changed = false;
    refresh();
    bundles.forEach(
        (file, bundle) -> {
          try {
            if (bundle.getState() != Bundle.UNINSTALLED
                && bundle.getHeaders("").get(Constants.FRAGMENT_HOST) == null) {
              bundle.start(Bundle.START_TRANSIENT);
            }
          } catch (BundleException e) {
            if (complainedOf.add(bundle)) {
              Publisher.complain(file + " cannot start: " + cause(e));
            }
          }
        });
  }

  private static String cause(BundleException e) {
    Matcher missing =
        Pattern.compile("osgi\\.wiring\\.package=([\\w.]+)")
            .matcher(String.valueOf(e.getMessage()));
    return missing.find()
        ? "it needs the package "
            + missing.group(1)
            + ", in a version that no bundle here exports. Deploy the bundle that has it."
        : String.valueOf(e.getCause() == null ? e.getMessage() : e.getCause());
  }

  /** Lets go of the removed bundles' classes, and rewires any bundle that used them. */
  private void refresh() {
    if (removed.isEmpty()) {
      return;
    }
    CountDownLatch done = new CountDownLatch(1);
    context
        .getBundle(Constants.SYSTEM_BUNDLE_LOCATION)
        .adapt(FrameworkWiring.class)
        .refreshBundles(List.copyOf(removed), event -> done.countDown());
    removed.clear();
    try {
      changed = !done.await(REFRESH_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
