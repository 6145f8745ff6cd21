package org.saltus.coupling.analyzer;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.saltus.coupling.Coupling;
import org.saltus.coupling.Drive;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.population.ConservedTotals;

/**
 * Each variable is drawn towards the partner's. It arrives as a service, as a third party's would.
 */
@Component(property = "service.ranking:Integer=-100")
public final class DiffusiveCoupling implements Coupling {
  private final FormulaCompiler compiler;

  /** The coupling, compiled by this service. */
  @Activate
  public DiffusiveCoupling(@Reference FormulaCompiler compiler) {
    this.compiler = compiler;
  }

  @Override
  public String name() {
    return "diffusive";
  }

  @Override
  public Optional<Drive> drive(Model model) {
    List<String> variables =
        Stream.concat(
                model.declaration().variables().stream(),
                ConservedTotals.eliminated(model).stream())
            .toList();
    return Optional.of(
        new Drive(
            name(),
            variables,
            compiler.compile(
                model,
                FormulaCompiler.Scope.PAIR,
                variables.stream().map(name -> "other." + name + " - " + name).toList())));
  }
}
