package org.saltus.deployer;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Model;
import org.saltus.model.ModelCatalog;
import org.saltus.model.ModelFile;
import org.saltus.model.ModelFormat;
import org.saltus.support.Names;
import org.saltus.support.Ranked;
import org.saltus.support.file.FileGuard;
import org.saltus.support.file.TextFile;

/** Finds models among the services, and reads model files through the format services. */
@Component
public final class Catalog implements ModelCatalog {
  /** The service property that says where a model came from. */
  static final String ORIGIN = "saltus.origin";

  private final Ranked<Model> models =
      new Ranked<>(model -> Objects.requireNonNull(model.declaration().name(), "its name"));
  private final Ranked<ModelFormat> formats = new Ranked<>(ModelFormat::extension);

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  private volatile @Nullable DeferredModels deferred;

  private record Deployed(Model model, String origin, int ranking) implements Entry {}

  /** Adds a model, with its service properties. */
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addModel(Model model, Map<String, Object> properties) {
    models.add(model, properties);
  }

  /** Takes note of a changed ranking. */
  public void updatedModel(Model model, Map<String, Object> properties) {
    addModel(model, properties);
  }

  /** Removes a model. */
  public void removeModel(Model model) {
    models.remove(model);
  }

  /** Adds a format, with its service properties. */
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addFormat(ModelFormat format, Map<String, Object> properties) {
    formats.add(format, properties);
  }

  /** Takes note of a changed ranking. */
  public void updatedFormat(ModelFormat format, Map<String, Object> properties) {
    addFormat(format, properties);
  }

  /** Removes a format. */
  public void removeFormat(ModelFormat format) {
    formats.remove(format);
  }

  @Override
  public List<Entry> entries() {
    publish(name -> true);
    return models.entries().stream()
        .<Entry>map(entry -> new Deployed(entry.service(), origin(entry), entry.ranking()))
        .sorted(Comparator.comparing(entry -> entry.model().declaration().name()))
        .toList();
  }

  private void publish(Predicate<String> wanted) {
    Optional.ofNullable(deferred).ifPresent(waiting -> waiting.publish(wanted));
  }

  private static String origin(Ranked.Entry<Model> entry) {
    Bundle bundle = FrameworkUtil.getBundle(entry.service().getClass());
    return entry.properties().get(ORIGIN) instanceof String origin
        ? origin
        : bundle == null ? "" : bundle.getSymbolicName() + " " + bundle.getVersion();
  }

  @Override
  public Model find(String nameOrPath, Path folder) {
    publish(nameOrPath::equalsIgnoreCase);
    List<Model> deployed = models.services();
    List<String> names = deployed.stream().map(model -> model.declaration().name()).toList();
    Optional<String> name = Names.match(nameOrPath, names);
    if (name.isPresent()) {
      Model model = deployed.get(names.indexOf(name.get()));
      models.entries().stream()
          .filter(entry -> entry.service().equals(model))
          .map(entry -> new File(origin(entry)))
          .filter(File::isFile)
          .forEach(source -> FileGuard.input(source.toPath()));
      return model;
    }
    Path file;
    try {
      file = folder.resolve(nameOrPath);
    } catch (InvalidPathException e) {
      throw new SaltusException(
          Reason.USAGE, "'" + nameOrPath + "' is neither a model nor a valid path.");
    }
    if (Files.exists(file)) {
      return read(format(nameOrPath), TextFile.open(file, nameOrPath), formats.services());
    }
    if (formatOf(nameOrPath, formats.services()).isEmpty() && !nameOrPath.contains("/")) {
      throw new SaltusException(
          Reason.USAGE,
          "Unknown model '"
              + nameOrPath
              + "'. "
              + Names.suggestion(
                  nameOrPath,
                  entries().stream()
                      .map(entry -> entry.model().declaration().name())
                      .distinct()
                      .toList())
              + " A model file goes by its path, and 'models' lists the rest.");
    }
    String[] siblings =
        file.resolveSibling(".")
            .toFile()
            .list((parent, each) -> formatOf(each, formats.services()).isPresent());
    throw new SaltusException(
        Reason.USAGE,
        "There is no file "
            + nameOrPath
            + ". "
            + (siblings == null || siblings.length == 0
                ? "Check the path."
                : Names.suggestion(
                    String.valueOf(file.getFileName()), Stream.of(siblings).sorted().toList())));
  }

  @Override
  public ModelFormat format(String fileName) {
    List<ModelFormat> present = formats.services();
    return formatOf(fileName, present)
        .orElseThrow(
            () ->
                present.isEmpty()
                    ? new SaltusException(
                        Reason.UNAVAILABLE,
                        "No model format is deployed. Start the bundle org.saltus.format.json.")
                    : new SaltusException(
                        Reason.USAGE,
                        fileName
                            + " is not a model file. Its name must end in "
                            + present.stream()
                                .map(format -> "." + format.extension())
                                .sorted()
                                .distinct()
                                .collect(Collectors.joining(" or "))
                            + "."));
  }

  static Optional<ModelFormat> formatOf(String fileName, List<ModelFormat> formats) {
    return formats.stream()
        .filter(format -> fileName.toLowerCase(Locale.ROOT).endsWith("." + format.extension()))
        .findFirst();
  }

  /**
   * Reads a file by the first format of that one's extension that recognises it, or else by that
   * one.
   */
  static Model read(ModelFormat first, ModelFile file, List<ModelFormat> formats) {
    return formats.stream()
        .filter(format -> format.extension().equals(first.extension()) && format.recognises(file))
        .findFirst()
        .orElse(first)
        .read(file);
  }
}
