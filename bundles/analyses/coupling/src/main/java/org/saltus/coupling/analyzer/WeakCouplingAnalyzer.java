package org.saltus.coupling.analyzer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.coupling.Coupling;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Drive;
import org.saltus.coupling.Entrainment;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.coupling.Sensitivity;
import org.saltus.coupling.ShapeResponse;
import org.saltus.cycle.Simulator;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.population.ConservedTotals;
import org.saltus.population.ResolvedDrive;
import org.saltus.support.Names;
import org.saltus.support.Ranked;

/** The weak-coupling analyzer. */
@Component
public final class WeakCouplingAnalyzer implements CouplingAnalyzer {
  private final FormulaCompiler compiler;
  private final Simulator simulator;
  private final PhaseAnalyzer analyzer;
  private final Ranked<Coupling> couplings = new Ranked<>(Coupling::name);

  /** An analyzer that knows only the couplings that models name. */
  @Activate
  public WeakCouplingAnalyzer(
      @Reference FormulaCompiler compiler,
      @Reference Simulator simulator,
      @Reference PhaseAnalyzer analyzer) {
    this.compiler = compiler;
    this.simulator = simulator;
    this.analyzer = analyzer;
  }

  /** Adds a coupling, with its service properties. */
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addCoupling(Coupling coupling, Map<String, Object> properties) {
    couplings.add(coupling, properties);
  }

  /** Takes note of a changed ranking. */
  public void updatedCoupling(Coupling coupling, Map<String, Object> properties) {
    addCoupling(coupling, properties);
  }

  /** Removes a coupling. */
  public void removeCoupling(Coupling coupling) {
    couplings.remove(coupling);
  }

  @Override
  public Drive coupling(Model model, String typed) {
    List<Coupling> offered = couplings.services();
    Map<String, Map<String, String>> own = model.declaration().couplings();
    String name =
        Names.require(
            typed,
            Stream.concat(own.keySet().stream(), offered.stream().map(Coupling::name))
                .distinct()
                .toList(),
            "coupling");
    Map<String, String> terms = own.get(name);
    if (terms != null) {
      return new Drive(
          name,
          List.copyOf(terms.keySet()),
          compiler.compile(model, FormulaCompiler.Scope.PAIR, List.copyOf(terms.values())));
    }
    return offered.stream()
        .filter(coupling -> coupling.name().equals(name))
        .flatMap(coupling -> coupling.drive(model).stream())
        .findFirst()
        .orElseThrow(
            () ->
                new SaltusException(
                    Reason.USAGE,
                    "The coupling '"
                        + name
                        + "' does not apply to "
                        + model.declaration().name()
                        + ". Choose another, or give the terms with --drive."));
  }

  @Override
  public Drive drive(Model model, FormulaCompiler.Scope scope, List<String> terms) {
    List<String> eliminated =
        scope == FormulaCompiler.Scope.PAIR ? ConservedTotals.eliminated(model) : List.of();
    List<String> targets = new ArrayList<>();
    List<String> expressions = new ArrayList<>();
    for (String term : terms) {
      int colon = term.indexOf(':');
      if (colon < 0) {
        throw new SaltusException(
            Reason.USAGE,
            "'"
                + term
                + "' has no target. Write TARGET:EXPRESSION, where TARGET is a variable or a"
                + " parameter.");
      }
      targets.add(ResolvedDrive.declaredName(term.substring(0, colon).strip(), model, eliminated));
      expressions.add(term.substring(colon + 1));
    }
    return new Drive(
        String.join(", ", terms), targets, compiler.compile(model, scope, expressions));
  }

  @Override
  public InteractionFunction interaction(PhaseResponse response, Drive coupling) {
    return interaction(response, Link.of(coupling), false);
  }

  @Override
  public InteractionFunction interaction(PhaseResponse response, Link link, boolean ignoringJumps) {
    return new Interaction(
        response,
        link,
        ignoringJumps,
        new PairSimulation(response, link, simulator, analyzer, compiler),
        compiler,
        simulator);
  }

  @Override
  public InteractionFunction interactionIgnoringJumps(PhaseResponse response, Drive coupling) {
    return interaction(response, Link.of(coupling), true);
  }

  @Override
  public Entrainment entrainment(
      PhaseResponse response, Drive forcing, double strength, int cycles, int periods) {
    return Tongue.of(response, forcing, strength, cycles, periods, simulator);
  }

  @Override
  public Sensitivity sensitivity(PhaseResponse response) {
    return new PeriodSensitivity(response.cycle(), () -> response);
  }

  @Override
  public ShapeResponse shape(PhaseResponse response, String parameter) {
    return new CycleShape(response.cycle(), parameter, compiler);
  }
}
