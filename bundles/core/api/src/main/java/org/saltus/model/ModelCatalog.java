package org.saltus.model;

import java.nio.file.Path;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The service that finds models, by name among those deployed or by the path of a file. */
@ProviderType
public interface ModelCatalog {
  /** Every deployed model, by name; of those with one name, the one that is used comes first. */
  List<Entry> entries();

  /**
   * The deployed model of this name, or else the model in this file, relative to {@code folder}.
   */
  Model find(String nameOrPath, Path folder);

  /** The format of files with this name's extension. */
  ModelFormat format(String fileName);

  /** A deployed model. */
  @ProviderType
  interface Entry {
    /** The model. */
    Model model();

    /** The bundle or file that it came from. */
    String origin();

    /** Its service ranking. */
    int ranking();
  }
}
