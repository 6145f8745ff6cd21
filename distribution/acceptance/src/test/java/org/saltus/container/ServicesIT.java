package org.saltus.container;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.FileInputStream;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.CoreOptions;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.LimitCycle;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.model.Declaration;
import org.saltus.model.Mode;
import org.saltus.model.Model;
import org.saltus.model.ModelCatalog;
import org.saltus.model.SmoothMap;
import org.saltus.model.Validator;

/** The bundles in a bare framework. The build runs this on Felix and on Equinox. */
@RunWith(PaxExam.class)
public class ServicesIT {
  private static final String ROOT = "../../";
  private static final String JAVA_MODEL = "examples/java-model/target/java-model-1.0.0.jar";
  private static final double GLASS_PERIOD = 2.908720896564361;

  @Inject private BundleContext context;

  @Configuration
  public Option[] bundles() {
    Stream<Option> bundles =
        Stream.of(new File(ROOT, "distribution/target/saltus/bundles/core").listFiles())
            .sorted()
            .map(jar -> CoreOptions.bundle(jar.toURI().toString()));
    return Stream.concat(bundles, Stream.of(CoreOptions.junitBundles())).toArray(Option[]::new);
  }

  private <S> S service(Class<S> kind) {
    return context.getService(context.getServiceReference(kind));
  }

  private LimitCycle cycle(String model, Settings settings) {
    return service(CycleFinder.class)
        .find(service(ModelCatalog.class).find(model, Path.of("")), settings);
  }

  private LimitCycle cycle(String model) {
    return cycle(model, Settings.defaults());
  }

  private Bundle install(String jar) throws Exception {
    Bundle bundle = context.installBundle(jar, new FileInputStream(ROOT + jar));
    bundle.start();
    return bundle;
  }

  private void remove(Bundle bundle) throws Exception {
    bundle.uninstall();
    CountDownLatch done = new CountDownLatch(1);
    context
        .getBundle(0)
        .adapt(FrameworkWiring.class)
        .refreshBundles(List.of(bundle), event -> done.countDown());
    done.await();
  }

  private void assertGlassStillWorks() {
    assertEquals(GLASS_PERIOD, cycle("glass").period(), 1e-12);
  }

  @Test
  public void glassResponseComesThroughTheServices() {
    assertTrue(
        context.getBundle(0).getSymbolicName().contains(System.getProperty("saltus.framework")));
    assertGlassStillWorks();
    assertArrayEquals(
        new double[] {-0.06941988733314997, -0.03155449424234089},
        service(PhaseAnalyzer.class).response(cycle("glass")).at(0),
        1e-13);
  }

  private static Model growing(String name, Runnable whenAsked) {
    return new Model() {
      @Override
      public Declaration declaration() {
        whenAsked.run();
        return Declaration.named(name).variable("x", 1).build();
      }

      @Override
      public SmoothMap field(Mode mode) {
        return (x, p, out) -> out[0] = x[0];
      }
    };
  }

  @Test
  public void modelThatThrowsHarmsNoOther() {
    int before = service(ModelCatalog.class).entries().size();
    context.registerService(
        Model.class,
        growing(
            "broken",
            () -> {
              throw new IllegalStateException("broken");
            }),
        null);
    assertEquals(before, service(ModelCatalog.class).entries().size());
    assertGlassStillWorks();
  }

  @Test
  public void changedRankingChangesWhichModelAnswers() {
    Model rival = growing("glass", () -> {});
    var registration =
        context.registerService(
            Model.class, rival, FrameworkUtil.asDictionary(Map.of("service.ranking", -200)));
    assertGlassStillWorks();
    registration.setProperties(FrameworkUtil.asDictionary(Map.of("service.ranking", 200)));
    assertEquals(rival, service(ModelCatalog.class).find("glass", Path.of("")));
    registration.unregister();
    assertGlassStillWorks();
  }

  @Test
  public void modelsAreInstalledUpdatedAndRemoved() throws Exception {
    Bundle bundle = install("examples/model-files/target/model-files-1.0.0.jar");
    assertEquals(Math.log(2), cycle("leaky").period(), 1e-13);
    assertEquals(2, cycle("relay").crossings().size());
    bundle.update(
        new FileInputStream(
            ROOT
                + "archetype/target/test-classes/projects/basic/project/my-neuron/target/my-neuron-1.0.0.jar"));
    assertEquals(Math.log(2), cycle("my-neuron").period(), 1e-13);
    assertEquals(Reason.USAGE, assertThrows(SaltusException.class, () -> cycle("leaky")).reason());
    remove(bundle);
    assertThrows(SaltusException.class, () -> cycle("my-neuron"));
    assertGlassStillWorks();
  }

  @Test
  public void javaModelBringsItsCouplingAndIsSound() throws Exception {
    install(JAVA_MODEL);
    LimitCycle clock = cycle("clock");
    assertEquals(2 * Math.PI / Math.sqrt(0.99), clock.period(), 1e-9);
    CouplingAnalyzer analyzer = service(CouplingAnalyzer.class);
    assertTrue(
        analyzer
            .interaction(
                service(PhaseAnalyzer.class).response(clock),
                analyzer.coupling(clock.oscillator().model(), "dashpot"))
            .lockedStates(1, 0)
            .get(0)
            .isStable());
    assertTrue(
        service(Validator.class).validate(clock.oscillator().source(), Settings.defaults()).stream()
            .allMatch(finding -> finding.verdict() == Validator.Verdict.OK));
  }

  @Test
  public void integratorIsInstalledUpdatedAndRemovedInTheMiddleOfAComputation() throws Exception {
    String jar = "examples/integrator/target/integrator-1.0.0.jar";
    Settings settings = Settings.defaults().withIntegrator("rk4");
    Bundle bundle = install(jar);
    assertEquals(GLASS_PERIOD, cycle("glass", settings).period(), 1e-8);
    bundle.update(new FileInputStream(ROOT + jar));
    assertEquals(List.of("rk4"), cycle("glass", settings).integrators());
    AtomicInteger reports = new AtomicInteger();
    LimitCycle finished =
        cycle(
            "glass",
            settings.withProgress(
                (task, fraction) -> {
                  try {
                    if (reports.incrementAndGet() == 2) {
                      remove(bundle);
                    }
                  } catch (Exception e) {
                    throw new AssertionError(e);
                  }
                }));
    assertEquals(List.of("rk4"), finished.integrators());
    assertEquals(GLASS_PERIOD, finished.period(), 1e-8);
    assertThrows(SaltusException.class, () -> cycle("glass", settings));
    assertGlassStillWorks();
  }

  @Test
  public void analyzerIsRemovedInstalledAndUpdated() throws Exception {
    String jar = "bundles/analyses/coupling/target/saltus-coupling-1.2.0.jar";
    remove(context.getServiceReference(CouplingAnalyzer.class).getBundle());
    assertFalse(context.getServiceReferences(CouplingAnalyzer.class, null).iterator().hasNext());
    assertGlassStillWorks();
    install(jar).update(new FileInputStream(ROOT + jar));
    assertEquals(
        -1.0 / 16,
        service(CouplingAnalyzer.class)
            .sensitivity(service(PhaseAnalyzer.class).response(cycle("octagon")))
            .derivatives()
            .get("speed"),
        1e-12);
  }

  @Test
  public void classLoadersAreCollectedAfterTwoHundredDeployments() throws Exception {
    List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
    for (int round = 0; round < 200; round++) {
      loaders.add(deployUseAndRemove());
    }
    for (int k = 0; k < 20 && loaders.stream().anyMatch(loader -> loader.get() != null); k++) {
      System.gc();
      Thread.sleep(100);
    }
    assertEquals(0, loaders.stream().filter(loader -> loader.get() != null).count());
  }

  private WeakReference<ClassLoader> deployUseAndRemove() throws Exception {
    Bundle bundle = install(JAVA_MODEL);
    assertEquals(2, cycle("clock", Settings.defaults().withZero("x")).crossings().size());
    WeakReference<ClassLoader> loader =
        new WeakReference<>(bundle.adapt(BundleWiring.class).getClassLoader());
    remove(bundle);
    return loader;
  }
}
