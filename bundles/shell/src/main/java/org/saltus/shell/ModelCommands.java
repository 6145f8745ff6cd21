package org.saltus.shell;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.saltus.coupling.Coupling;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.cycle.CycleFinder;
import org.saltus.cycle.Simulator;
import org.saltus.integration.Integrator;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.model.Declaration;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.model.ModelCatalog;
import org.saltus.model.ModelFormat;
import org.saltus.model.Validator;
import org.saltus.report.Reporter;
import org.saltus.support.file.AtomicFile;
import org.saltus.sweep.Sweeper;

/** The commands about what is deployed. */
final class ModelCommands {
  private static final List<Class<?>> KINDS =
      List.of(
          Integrator.class,
          ModelFormat.class,
          Coupling.class,
          ModelCatalog.class,
          FormulaCompiler.class,
          Simulator.class,
          CycleFinder.class,
          PhaseAnalyzer.class,
          CouplingAnalyzer.class,
          Sweeper.class,
          Validator.class,
          Reporter.class);

  static final List<Command> ALL =
      List.of(
          new Command(
              "models",
              "",
              "the models that are deployed",
              "models",
              List.of(),
              ModelCommands::models),
          new Command(
              "services",
              "",
              "the integrators, formats and analyzers that are running",
              "services",
              List.of(),
              ModelCommands::services),
          new Command(
              "describe",
              "MODEL",
              "a model's equations and switching surfaces, as understood",
              "describe glass",
              List.of(Option.SET, Option.START, Option.PERIODIC, Option.FREEZE, Option.FORCING),
              run -> new Answer(run.services().reporter().description(run.oscillator()))),
          new Command(
              "validate",
              "MODEL",
              "whether a model's derivatives and regions are sound",
              "validate aplysia",
              Command.onCycle(),
              run ->
                  new Answer(
                      run.services()
                          .reporter()
                          .validation(
                              run.oscillator(),
                              run.services().validator().validate(run.model(), run.settings())))),
          new Command(
              "convert",
              "MODEL --out FILE",
              "a model as a .json or .ode file",
              "convert glass --out glass.ode",
              List.of(),
              ModelCommands::convert));

  private ModelCommands() {}

  private static Answer models(Invocation run) {
    Set<String> names = new HashSet<>();
    List<List<String>> rows = new ArrayList<>();
    for (ModelCatalog.Entry entry : run.services().catalog().entries()) {
      Declaration declaration = entry.model().declaration();
      rows.add(
          List.of(
              declaration.name(),
              entry.origin(),
              Integer.toString(entry.ranking()),
              names.add(declaration.name()) ? "used" : "shadowed",
              declaration.description()));
    }
    return new Answer(
        run.services()
            .reporter()
            .listing("models", List.of("name", "from", "ranking", "state", "description"), rows));
  }

  private static Answer services(Invocation run) {
    List<List<String>> rows =
        KINDS.stream().flatMap(kind -> running(run.services().context(), kind).stream()).toList();
    return new Answer(
        run.services().reporter().listing("services", List.of("service", "name", "from"), rows));
  }

  /** The names of the running services of one kind. */
  static Stream<String> named(Services services, Class<?> kind) {
    return running(services.context(), kind).stream().map(row -> row.get(1));
  }

  private static List<List<String>> running(BundleContext context, Class<?> kind) {
    List<List<String>> rows = new ArrayList<>();
    for (ServiceReference<?> reference : references(context, kind)) {
      Bundle bundle = reference.getBundle();
      Object service = context.getService(reference);
      if (service != null && bundle != null) {
        String name =
            service instanceof Integrator integrator
                ? integrator.name()
                : service instanceof ModelFormat format
                    ? "." + format.extension()
                    : service instanceof Coupling coupling ? coupling.name() : "";
        rows.add(
            List.of(
                kind.getSimpleName(), name, bundle.getSymbolicName() + " " + bundle.getVersion()));
        context.ungetService(reference);
      }
    }
    return rows;
  }

  private static <S> List<ServiceReference<S>> references(BundleContext context, Class<S> kind) {
    try {
      return context.getServiceReferences(kind, null).stream()
          .sorted(Collections.reverseOrder())
          .toList();
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException("there is no filter", e);
    }
  }

  private static Answer convert(Invocation run) {
    run.arguments().require(Option.OUT);
    Model model = run.model();
    List<List<String>> rows = new ArrayList<>();
    model.declaration().warnings().forEach(Execution::warn);
    for (String file : run.arguments().all(Option.OUT)) {
      String text = run.services().catalog().format(file).write(model, Execution::warn);
      AtomicFile.write(run.path(file), out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
      rows.add(List.of(model.declaration().name(), file));
    }
    return new Answer(
        run.services().reporter().listing("converted", List.of("model", "file"), rows),
        null,
        Answer.Done.FILES);
  }
}
