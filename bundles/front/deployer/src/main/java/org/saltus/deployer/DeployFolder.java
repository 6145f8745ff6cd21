package org.saltus.deployer;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.saltus.SaltusException;
import org.saltus.support.file.TextFile;

/** Keeps the models and bundles in step with the files of a folder. For one thread at a time. */
final class DeployFolder {
  /** What a user drops in by hand takes precedence over a bundle's model of the same name. */
  private static final int FILE_RANKING = 100;

  private final Path folder;
  private final Listing listing;
  private final Publisher publisher;
  private final ConfigurationFiles configurations;
  private final @Nullable Installer installer;
  private final Map<Path, String> deployed = new HashMap<>();
  private final Map<Path, Mentions> mentions = new HashMap<>();
  private Map<Path, String> lastSeen = Map.of();

  private record Mentions(String key, List<Path> files) {}

  /**
   * Unless it is Saltus's {@code own}, the folder's bundles and configurations are left to the
   * container.
   */
  DeployFolder(Path folder, Publisher publisher, BundleContext context, boolean own) {
    configurations = new ConfigurationFiles(context);
    this.folder = folder;
    listing = new Listing(folder);
    this.publisher = publisher;
    installer = own ? new Installer(context) : null;
  }

  /**
   * Takes in what has changed. If {@code patient}, a file must first look the same twice running.
   */
  void scan(boolean patient) {
    Map<Path, String> seen = versions();
    for (Path file : List.copyOf(deployed.keySet())) {
      if (!seen.containsKey(file)) {
        deployed.remove(file);
        mentions.remove(file);
        remove(file);
      }
    }
    seen.forEach(
        (file, version) -> {
          if (!version.equals(deployed.get(file))
              && (!patient || version.equals(lastSeen.get(file)))) {
            deployed.put(file, version);
            deploy(file);
          }
        });
    lastSeen = seen;
    if (installer != null) {
      installer.startAll();
    }
  }

  private void deploy(Path file) {
    if (ConfigurationFiles.reads(file) && installer != null) {
      configurations.update(file);
    } else if (!isBundle(file)) {
      publisher.offer(
          file,
          List.of(
              new Publisher.Offer(
                  file.toString(),
                  () -> TextFile.open(file, file.toString()),
                  file.toString(),
                  FILE_RANKING)));
    } else if (installer != null) {
      installer.install(file);
    }
  }

  private void remove(Path file) {
    publisher.offer(file, List.of());
    if (installer != null) {
      installer.uninstall(file);
    }
    if (installer != null && ConfigurationFiles.reads(file)) {
      configurations.update(file);
    }
  }

  private static boolean isBundle(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".jar");
  }

  /** For each file, something that changes when it does. A model's covers what it may include. */
  private Map<Path, String> versions() {
    Map<Path, String> versions = listing.versions();
    Predicate<Path> deployable =
        file ->
            folder.equals(file.getParent()) && (isBundle(file) || publisher.reads(file.toString()));
    Map<Path, String> others = new TreeMap<>(versions);
    others.keySet().removeIf(deployable);
    versions.keySet().removeIf(file -> !folder.equals(file.getParent()));
    versions.replaceAll(
        (file, version) -> isBundle(file) ? version : version + includes(file, version, others));
    return versions;
  }

  /**
   * The versions of the other files that a model mentions by name. Its text is read once for each
   * version.
   */
  private String includes(Path file, String version, Map<Path, String> others) {
    if (others.isEmpty() || !publisher.reads(file.toString())) {
      return "";
    }
    String key = version + others.keySet();
    Mentions known = mentions.get(file);
    if (known == null || !known.key().equals(key)) {
      known = new Mentions(key, mentioned(file, others.keySet()));
      mentions.put(file, known);
    }
    return known.files().stream().map(others::get).collect(Collectors.joining());
  }

  private static List<Path> mentioned(Path model, Set<Path> candidates) {
    List<Path> found = new ArrayList<>(List.of(model));
    for (int k = 0; k < found.size(); k++) {
      try {
        String text = TextFile.open(found.get(k), "").text();
        candidates.stream()
            .filter(
                other ->
                    !found.contains(other) && text.contains(String.valueOf(other.getFileName())))
            .forEach(found::add);
      } catch (SaltusException e) {
        // Deploying the model will say what is wrong with the file.
      }
    }
    return found.subList(1, found.size());
  }
}
