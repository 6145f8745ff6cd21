package org.saltus.deployer;

import java.io.File;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.saltus.SaltusException;
import org.saltus.model.Model;
import org.saltus.model.ModelFile;
import org.saltus.model.ModelFormat;
import org.saltus.support.Faults;

/** Keeps a Model service for each model file that is offered and whose format is present. */
final class Publisher implements DeferredModels {
  private final BundleContext context;
  private final Map<Object, List<Offer>> offers = new LinkedHashMap<>();
  private final IdentityHashMap<Offer, Published> published = new IdentityHashMap<>();
  private final Set<Offer> deferred = Collections.newSetFromMap(new IdentityHashMap<>());
  private List<ModelFormat> formats = List.of();

  /** A model file that can be read when its format is there. */
  record Offer(String fileName, Supplier<ModelFile> file, String origin, int ranking) {}

  /** What came of an offer: no registration if the file is broken. */
  private record Published(ModelFormat format, @Nullable ServiceRegistration<Model> registration) {}

  Publisher(BundleContext context) {
    this.context = context;
  }

  /** Replaces what one source offers. */
  synchronized void offer(Object source, List<Offer> files) {
    List<Offer> old = files.isEmpty() ? offers.remove(source) : offers.put(source, files);
    // The new comes before the old goes, so that a command in between still finds the name.
    files.forEach(this::update);
    if (old != null) {
      old.forEach(this::withdraw);
    }
  }

  /** The same for files that are not read until they are published. */
  synchronized void defer(Object source, List<Offer> files) {
    deferred.addAll(files);
    offer(source, files);
  }

  @Override
  public synchronized void publish(Predicate<String> wanted) {
    for (List<Offer> files : offers.values()) {
      for (Offer offer : files) {
        String name = new File(offer.fileName()).getName();
        if (wanted.test(name.substring(0, Math.max(0, name.lastIndexOf('.'))))
            && deferred.remove(offer)) {
          update(offer);
        }
      }
    }
  }

  synchronized void formats(List<ModelFormat> present) {
    formats = present;
    offers.values().forEach(files -> files.forEach(this::update));
  }

  synchronized boolean reads(String fileName) {
    return Catalog.formatOf(fileName, formats).isPresent();
  }

  private void update(Offer offer) {
    if (deferred.contains(offer)) {
      return;
    }
    ModelFormat format = Catalog.formatOf(offer.fileName(), formats).orElse(null);
    Published current = published.get(offer);
    if (current == null || !current.format().equals(format)) {
      withdraw(offer);
      if (format != null) {
        published.put(offer, new Published(format, register(offer, format)));
      }
    }
  }

  private @Nullable ServiceRegistration<Model> register(Offer offer, ModelFormat format) {
    try {
      Model model = Catalog.read(format, offer.file().get(), formats);
      return context.registerService(
          Model.class,
          model,
          FrameworkUtil.asDictionary(
              Map.<String, Object>of(
                  Catalog.ORIGIN, offer.origin(), Constants.SERVICE_RANKING, offer.ranking())));
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      complain(
          e instanceof SaltusException
              ? String.valueOf(e.getMessage())
              : offer.fileName() + " could not be read. " + Faults.refusal(e).getMessage());
      return null;
    }
  }

  private void withdraw(Offer offer) {
    Published current = published.remove(offer);
    if (current != null && current.registration() != null) {
      current.registration().unregister();
    }
  }

  static void complain(String message) {
    System.err.println("Not deployed: " + message);
  }
}
