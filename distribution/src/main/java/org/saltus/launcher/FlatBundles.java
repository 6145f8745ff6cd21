package org.saltus.launcher;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.Constants;
import org.osgi.framework.connect.ConnectContent;
import org.osgi.framework.connect.ConnectModule;
import org.osgi.framework.connect.ModuleConnector;

/**
 * The installation's own bundles, with their classes from the launcher's class path (OSGi Connect).
 * Java can archive such classes whole, and nothing need be resolved, so one command starts much
 * sooner. No other bundle could be wired to them.
 */
final class FlatBundles implements ModuleConnector {
  private static final String COMPONENTS = "Service-Component";
  private static final String MODELS = "Saltus-Models";

  /** The headers that matter when there is nothing to import or export. */
  private static final List<String> HEADERS =
      List.of(
          Constants.BUNDLE_MANIFESTVERSION,
          Constants.BUNDLE_SYMBOLICNAME,
          Constants.BUNDLE_VERSION,
          Constants.BUNDLE_ACTIVATOR,
          COMPONENTS,
          MODELS,
          "Saltus-Ranking");

  /** The commands that use none of the advanced analyses, and so start without them. */
  private static final List<String> BASIC =
      List.of("iprc", "cycle", "simulate", "describe", "convert", "models");

  private static final List<String> ADVANCED =
      List.of("amplitude", "branch", "compat", "coupling", "network", "sweep", "validation");

  private final Map<String, JarFile> jars = new HashMap<>();

  /** Whether these jars are just those that the launcher was built with. */
  static boolean areOnClassPath(File home, List<File> bundles) throws IOException {
    try (JarFile launcher = new JarFile(new File(home, "lib/saltus-launcher.jar"), false)) {
      String listed = launcher.getManifest().getMainAttributes().getValue("Class-Path");
      for (File jar : bundles) {
        if (!listed.contains("../bundles/core/" + jar.getName())) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * The locations of those of some jars that a command may need, and that are more than libraries.
   */
  List<String> locations(List<File> bundles, String command) throws IOException {
    List<String> locations = new ArrayList<>();
    for (File jar : bundles) {
      String[] parts = jar.getName().split("-", -1);
      if (parts[0].equals("saltus")
          ? !(BASIC.contains(command) && ADVANCED.contains(parts[1]))
          : parts[0].equals("org.apache.felix.scr")) {
        jars.put(jar.getName(), new JarFile(jar, false));
        locations.add(jar.getName());
      }
    }
    return locations;
  }

  @Override
  public void initialize(File storage, Map<String, String> configuration) {}

  @Override
  public Optional<ConnectModule> connect(String location) {
    return Optional.ofNullable(jars.get(location)).map(Content::new);
  }

  @Override
  public Optional<BundleActivator> newBundleActivator() {
    return Optional.empty();
  }

  private static final class Content implements ConnectModule, ConnectContent {
    private final JarFile jar;
    private final Map<String, String> headers = new HashMap<>();

    Content(JarFile jar) {
      this.jar = jar;
    }

    @Override
    public ConnectContent getContent() {
      return this;
    }

    @Override
    public void open() throws IOException {
      Attributes manifest = jar.getManifest().getMainAttributes();
      for (String name : HEADERS) {
        if (manifest.getValue(name) != null) {
          headers.put(name, manifest.getValue(name));
        }
      }
    }

    @Override
    public Optional<Map<String, String>> getHeaders() {
      return Optional.of(headers);
    }

    /** These are searched only for components and models, and listing a jar is slow. */
    @Override
    public Iterable<String> getEntries() {
      return headers.containsKey(MODELS)
          ? jar.stream().map(JarEntry::getName).toList()
          : List.of(headers.getOrDefault(COMPONENTS, "").split(",", -1));
    }

    @Override
    public Optional<ConnectEntry> getEntry(String path) {
      return Optional.ofNullable(jar.getJarEntry(path)).map(entry -> new Entry(jar, entry));
    }

    @Override
    public Optional<ClassLoader> getClassLoader() {
      return Optional.of(FlatBundles.class.getClassLoader());
    }

    @Override
    public void close() {}
  }

  private record Entry(JarFile jar, JarEntry entry) implements ConnectContent.ConnectEntry {
    @Override
    public String getName() {
      return entry.getName();
    }

    @Override
    public long getContentLength() {
      return entry.getSize();
    }

    /** Unknown, since reading the time would load the time zones. */
    @Override
    public long getLastModified() {
      return 0;
    }

    @Override
    public InputStream getInputStream() throws IOException {
      return jar.getInputStream(entry);
    }
  }
}
