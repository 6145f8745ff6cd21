package org.saltus.deployer;

import java.net.URL;
import java.nio.file.NoSuchFileException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.util.tracker.BundleTracker;
import org.saltus.model.ModelFile;
import org.saltus.support.file.TextFile;

/** Offers the model files that active bundles name in their Saltus-Models header. */
final class BundleModels extends BundleTracker<Bundle> {
  private static final String MODELS = "Saltus-Models";
  private static final String RANKING = "Saltus-Ranking";

  private final Publisher publisher;
  private final boolean deferred;

  BundleModels(BundleContext context, Publisher publisher, boolean deferred) {
    super(context, Bundle.ACTIVE, null);
    this.publisher = publisher;
    this.deferred = deferred;
  }

  @Override
  public @Nullable Bundle addingBundle(Bundle bundle, @Nullable BundleEvent event) {
    String header = bundle.getHeaders("").get(MODELS);
    if (header == null) {
      return null;
    }
    String origin = bundle.getSymbolicName() + " " + bundle.getVersion();
    int ranking = ranking(bundle, origin);
    Set<String> paths = new TreeSet<>();
    for (String pattern : header.split(",", -1)) {
      int slash = pattern.strip().lastIndexOf('/');
      Enumeration<URL> found =
          pattern.isBlank()
              ? null
              : bundle.findEntries(
                  pattern.strip().substring(0, slash + 1) + (slash < 0 ? "/" : ""),
                  pattern.strip().substring(slash + 1),
                  false);
      if (found != null) {
        Collections.list(found).forEach(url -> paths.add(url.getPath()));
      }
    }
    if (paths.isEmpty()) {
      Publisher.complain(
          origin
              + " has no file that matches its header "
              + MODELS
              + ": "
              + header
              + ". Check the paths.");
    }
    List<Publisher.Offer> offers =
        paths.stream()
            .map(path -> new Publisher.Offer(path, () -> open(bundle, path), origin, ranking))
            .toList();
    if (deferred) {
      publisher.defer(bundle, offers);
    } else {
      publisher.offer(bundle, offers);
    }
    return bundle;
  }

  private static int ranking(Bundle bundle, String origin) {
    String ranking = Objects.requireNonNullElse(bundle.getHeaders("").get(RANKING), "0").strip();
    if (ranking.matches("-?\\d{1,9}")) {
      return Integer.parseInt(ranking);
    }
    System.err.println(
        origin + ": " + RANKING + " must be a whole number, not " + ranking + ". It counts as 0.");
    return 0;
  }

  private static ModelFile open(Bundle bundle, String path) {
    String folder = path.substring(0, path.lastIndexOf('/') + 1);
    return TextFile.open(
        name -> {
          URL entry = bundle.getEntry(folder + name);
          if (entry == null) {
            throw new NoSuchFileException(name);
          }
          return entry.openStream();
        },
        bundle.getSymbolicName() + folder,
        path.substring(folder.length()));
  }

  @Override
  public void removedBundle(Bundle bundle, @Nullable BundleEvent event, Bundle tracked) {
    publisher.offer(bundle, List.of());
  }
}
