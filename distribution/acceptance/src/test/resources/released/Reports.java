package org.example.reports;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.Settings;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.cycle.CycleFinder;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.ModelCatalog;
import org.saltus.model.Validator;
import org.saltus.report.Report;
import org.saltus.report.Reporter;
import org.saltus.report.View;
import org.saltus.sweep.Sweep;
import org.saltus.sweep.SweepPoint;

/** A program written against release 1.0, which calls every method of Reporter. */
public final class Reports implements BundleActivator {
  private BundleContext context;

  @Override
  public void start(BundleContext started) {
    context = started;
    context.registerService(
        Object.class,
        this,
        FrameworkUtil.asDictionary(
            Map.of("osgi.command.scope", "released", "osgi.command.function", "reports")));
  }

  @Override
  public void stop(BundleContext stopped) {}

  private <S> S service(Class<S> kind) {
    return context.getService(context.getServiceReference(kind));
  }

  private static void show(String name, Report report) throws IOException {
    System.out.println(name + " " + report.data().keySet());
    report.write("text", System.out);
  }

  public void reports() throws IOException {
    var reporter = service(Reporter.class);
    var phases = service(PhaseAnalyzer.class);
    var couplings = service(CouplingAnalyzer.class);
    var model = service(ModelCatalog.class).find("glass", Path.of(""));
    var settings = Settings.defaults();
    var view = View.defaults().withSamples(4);
    var cycle = service(CycleFinder.class).find(model, settings);
    var response = phases.response(cycle);
    var oscillator = cycle.oscillator();
    var refusal = new SaltusException(Reason.USAGE, "no");
    show("listing", reporter.listing("rows", List.of("a"), List.of(List.of("b"))));
    show("refusal", reporter.refusal(refusal));
    show("description", reporter.description(oscillator));
    show(
        "validation",
        reporter.validation(oscillator, service(Validator.class).validate(model, settings)));
    show("trajectory", reporter.trajectory(oscillator.simulate(1), view));
    show("cycle", reporter.cycle(cycle, view));
    show("response", reporter.response(response, null, view));
    show("checked", reporter.response(response, phases.check(response, 4), view));
    show("phase", reporter.phase(response, cycle.stateAt(0.5), 0.5, view));
    show("kick", reporter.kick(phases.kick(response, new double[] {1, 0}, 4), view));
    show("isochrons", reporter.isochrons(response, phases.isochrons(response, 1), view));
    var interaction = couplings.interaction(response, couplings.coupling(model, "diffusive"));
    show("interaction", reporter.interaction(interaction, 1, 0, null, view));
    show(
        "course",
        reporter.interaction(interaction, 1, 0, interaction.predict(1, 0, 0.2, 1, 4), view));
    var forcing =
        couplings.drive(model, FormulaCompiler.Scope.FORCED, List.of("x:sin(2*pi*phase)"));
    show(
        "entrainment",
        reporter.entrainment(couplings.entrainment(response, forcing, 0.1, 1, 1), view));
    show("sensitivity", reporter.sensitivity(couplings.sensitivity(response), view));
    var sweep = Sweep.of(model, settings, List.of(new Sweep.Range("a1", -5, -4, 2, false)), view);
    Map<String, Object> parts =
        Map.of(
            "sweep",
            sweep,
            "fingerprint",
            "f",
            "index",
            0L,
            "parameters",
            oscillator.parameters(),
            "continued",
            false,
            "response",
            Optional.of(response),
            "locked",
            List.of(),
            "refusal",
            Optional.empty());
    var point =
        (SweepPoint)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {SweepPoint.class},
                (proxy, method, arguments) -> parts.get(method.getName()));
    System.out.print(reporter.sweepHeader(sweep, "csv") + reporter.sweepRow(point, "jsonl"));
    var digest = reporter.sweepDigest(view);
    digest.accept(reporter.sweepRow(point, "jsonl"));
    show("digest", digest.report(1));
  }
}
