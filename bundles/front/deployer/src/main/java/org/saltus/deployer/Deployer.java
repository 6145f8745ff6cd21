package org.saltus.deployer;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.saltus.model.ModelFormat;
import org.saltus.support.Ranked;

/**
 * Turns model files, in bundles and in the deploy folder, into Model services. The framework
 * property saltus.deploy names the folder, which is read once unless saltus.deploy.watch is true.
 * In Karaf the folder is Karaf's own, and the bundles in it are left to Karaf.
 */
@Component(
    immediate = true,
    service = {})
public final class Deployer {
  /** A change takes effect at the second look, so within twice this many milliseconds. */
  private static final int LOOK_EVERY = 250;

  private final BundleContext context;
  private final Publisher publisher;
  private final BundleModels bundles;
  private final Ranked<ModelFormat> formats = new Ranked<>(ModelFormat::extension);
  private @Nullable Thread watcher;
  private @Nullable ServiceRegistration<DeferredModels> deferred;

  /** A deployer that has not started. */
  @Activate
  public Deployer(BundleContext context) {
    this.context = context;
    publisher = new Publisher(context);
    bundles =
        new BundleModels(
            context,
            publisher,
            Boolean.parseBoolean(context.getProperty("saltus.models.deferred")));
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addFormat(ModelFormat format, Map<String, Object> properties) {
    formats.add(format, properties);
    publisher.formats(formats.services());
  }

  /** Takes note of a changed ranking. */
  public void updatedFormat(ModelFormat format, Map<String, Object> properties) {
    addFormat(format, properties);
  }

  void removeFormat(ModelFormat format) {
    formats.remove(format);
    publisher.formats(formats.services());
  }

  @Activate
  void start() {
    bundles.open();
    deferred = context.registerService(DeferredModels.class, publisher, null);
    String own = context.getProperty("saltus.deploy");
    String karaf = context.getProperty("karaf.base");
    if (own == null && karaf == null) {
      return;
    }
    DeployFolder folder =
        new DeployFolder(
            own != null ? Path.of(own) : Path.of(karaf, "deploy"), publisher, context, own != null);
    folder.scan(false);
    if (own == null || Boolean.parseBoolean(context.getProperty("saltus.deploy.watch"))) {
      watcher = new Thread(() -> watch(folder), "Saltus deploy folder");
      watcher.setDaemon(true);
      watcher.start();
    }
  }

  private static void watch(DeployFolder folder) {
    try {
      while (true) {
        Thread.sleep(LOOK_EVERY);
        folder.scan(true);
      }
    } catch (InterruptedException | IllegalStateException e) {
      // The deployer or the whole framework is stopping.
    }
  }

  @Deactivate
  void stop() {
    if (watcher != null) {
      watcher.interrupt();
    }
    if (deferred != null) {
      deferred.unregister();
    }
    bundles.close();
    publisher.formats(List.of());
  }
}
