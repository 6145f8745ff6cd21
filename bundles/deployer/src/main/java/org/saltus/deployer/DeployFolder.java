package org.saltus.deployer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.saltus.support.file.TextFile;

/** Keeps the models and bundles in step with the files of a folder. For one thread at a time. */
final class DeployFolder {
  /** What a user drops in by hand takes precedence over a bundle's model of the same name. */
  private static final int FILE_RANKING = 100;

  private final Path folder;
  private final Publisher publisher;
  private final @Nullable Installer installer;
  private final Map<Path, String> deployed = new HashMap<>();
  private Map<Path, String> lastSeen = Map.of();

  /** Without an installer, bundles are left to the container. */
  DeployFolder(Path folder, Publisher publisher, @Nullable Installer installer) {
    this.folder = folder;
    this.publisher = publisher;
    this.installer = installer;
  }

  /**
   * Takes in what has changed. If {@code patient}, a file must first look the same twice running.
   */
  void scan(boolean patient) {
    Map<Path, String> seen = versions();
    for (Path file : List.copyOf(deployed.keySet())) {
      if (!seen.containsKey(file)) {
        deployed.remove(file);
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
    if (!isBundle(file)) {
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
  }

  private static boolean isBundle(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".jar");
  }

  /** For each file, something that changes when it does. A model's covers what it may include. */
  private Map<Path, String> versions() {
    Map<Path, String> versions = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder, 4, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
      files
          .filter(
              file ->
                  !String.valueOf(file.getFileName()).startsWith(".") && Files.isRegularFile(file))
          .forEach(file -> versions.put(file, version(file)));
    } catch (IOException | UncheckedIOException e) {
      // A file may go while the folder is listed. A folder that is not there is an empty one.
      return Files.isDirectory(folder) ? lastSeen : Map.of();
    }
    Predicate<Path> deployable =
        file ->
            folder.equals(file.getParent()) && (isBundle(file) || publisher.reads(file.toString()));
    String included =
        versions.entrySet().stream()
            .filter(entry -> !deployable.test(entry.getKey()))
            .map(Object::toString)
            .collect(Collectors.joining());
    versions.keySet().removeIf(file -> !folder.equals(file.getParent()));
    versions.replaceAll(
        (file, version) -> isBundle(file) ? version : version + included.hashCode());
    return versions;
  }

  private static String version(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.size() + " " + attributes.lastModifiedTime() + " " + attributes.fileKey();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
