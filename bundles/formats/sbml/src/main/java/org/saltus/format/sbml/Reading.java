package org.saltus.format.sbml;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.saltus.equations.Assignment;
import org.saltus.equations.ModelBuilder;
import org.saltus.equations.Text;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/**
 * Makes a model of SBML's parts: each becomes a variable, discrete state, a definition or a
 * parameter.
 */
final class Reading {
  private static final Map<Double, String> UNITS =
      Map.of(1e-6, "µs", 1e-3, "ms", 1.0, "s", 60.0, "min", 3600.0, "h", 86400.0, "d");

  private final SbmlModel sbml;
  private final FormulaCompiler compiler;
  private final Naming naming;

  Reading(SbmlModel sbml, FormulaCompiler compiler) {
    this.sbml = sbml;
    this.compiler = compiler;
    naming = new Naming(sbml);
  }

  /** Every symbol, with the reactions' own parameters. */
  private static List<Symbol> all(SbmlModel sbml) {
    return Stream.concat(
            sbml.symbols.values().stream(),
            sbml.locals.values().stream().flatMap(own -> own.values().stream()))
        .toList();
  }

  /** The model, which has the name of its file, since an SBML id seldom says anything. */
  Model model(String name) {
    ModelBuilder builder =
        new ModelBuilder(sbml.model.as(name))
            .description(sbml.model.attribute("name").orElse(""))
            .timeUnit(timeUnit());
    Formulas formulas = new Formulas(sbml, naming, builder, false);
    Start start = new Start(sbml, naming, formulas, compiler);
    Events events = new Events(sbml, naming, formulas, builder, start);
    List<Symbol> unset = new ArrayList<>();
    for (Symbol symbol : all(sbml)) {
      Naming.label(symbol).ifPresent(label -> builder.label(naming.of(symbol), label));
      if (symbol.assignment != null) {
        formulas.define(symbol.element, naming.of(symbol), formulas.assigned(symbol));
        continue;
      }
      if (formulas.isKeptAsAmount(symbol)) {
        formulas.define(
            symbol.element,
            naming.of(symbol),
            Trees.over(Trees.name(formulas.state(symbol)), formulas.size(symbol)));
        Naming.label(symbol)
            .ifPresent(label -> builder.label(formulas.state(symbol), "amount of " + label));
      }
      boolean changes = symbol.flows() || symbol.setByEvent;
      if (!changes
          && !formulas.isKeptAsAmount(symbol)
          && symbol.initial != null
          && !sbml.varies(symbol.initial)
          && !sbml.reads(symbol.initial).isEmpty()) {
        formulas.define(symbol.element, naming.of(symbol), formulas.of(symbol.initial));
        continue;
      }
      Start.Value value = start.of(symbol);
      if (Double.isNaN(value.number()) && !changes && !formulas.isKeptAsAmount(symbol)) {
        unset.add(symbol);
      } else {
        declare(builder, formulas, symbol, value);
      }
    }
    events.add();
    if (all(sbml).stream().noneMatch(Symbol::flows)) {
      // A model in which nothing changes can still be simulated.
      builder.output(new Assignment(sbml.model.as(naming.fresh("time")), sbml.model.as("t")));
    }
    formulas.finish();
    unset.stream()
        .filter(formulas::isUsed)
        .forEach(symbol -> declare(builder, formulas, symbol, Start.Value.of(Double.NaN)));
    warn(builder, formulas);
    return builder.build();
  }

  private static void declare(
      ModelBuilder builder, Formulas formulas, Symbol symbol, Start.Value value) {
    Text name = symbol.element.as(formulas.state(symbol));
    boolean finite = Double.isFinite(value.number());
    double number = finite ? value.number() : 0;
    if (symbol.flows()) {
      builder
          .equation(new Assignment(name, symbol.element.as(formulas.derivative(symbol))))
          .start(name, number);
    } else if (symbol.setByEvent) {
      builder.discrete(name, number);
    } else if (Double.isInfinite(value.number())) {
      formulas.define(symbol.element, name.value(), Trees.number(value.number()));
      return;
    } else {
      builder.parameter(name, number);
    }
    // A value that is not finite is a formula too, which is refused unless the user replaces it.
    (finite ? value.formula() : Optional.of(Trees.number(value.number())))
        .ifPresent(formula -> builder.initial(new Assignment(name, symbol.element.as(formula))));
  }

  private void warn(ModelBuilder builder, Formulas formulas) {
    naming.warning().ifPresent(builder::warning);
    sbml.symbols.values().stream()
        .filter(
            symbol ->
                symbol.is("compartment")
                    && symbol.element.attribute("size").isEmpty()
                    && symbol.initial == null
                    && symbol.assignment == null
                    && formulas.isUsed(symbol))
        .findFirst()
        .ifPresent(
            symbol ->
                builder.warning(
                    "The compartment "
                        + Names.shortened(symbol.id)
                        + " has no size, so it is taken as 1."));
    if (sbml.model.list("listOfConstraints").stream()
        .anyMatch(constraint -> constraint.math().isPresent())) {
      builder.warning("The model's constraints are not tested.");
    }
  }

  /** The unit of time, if the file declares one. Level 2's default, the second, is seldom meant. */
  private String timeUnit() {
    String id = sbml.level == 2 ? "time" : sbml.model.attribute("timeUnits").orElse("");
    List<Element> units =
        sbml.model.list("listOfUnitDefinitions").stream()
            .filter(each -> each.attribute("id").orElse(" ").equals(id))
            .flatMap(each -> each.list("listOfUnits").stream())
            .toList();
    if (units.size() != 1 || !units.get(0).attribute("kind").orElse("").equals("second")) {
      return id.equals("second") ? "s" : "";
    }
    double seconds =
        Double.parseDouble(
            Numbers.rounded(
                Math.min(
                    1e300,
                    Math.max(
                        0,
                        units.get(0).number("multiplier").filter(Double::isFinite).orElse(1.0)
                            * Math.pow(
                                10,
                                Math.min(
                                    30,
                                    units
                                        .get(0)
                                        .number("scale")
                                        .filter(Double::isFinite)
                                        .orElse(0.0))))),
                12));
    return UNITS.getOrDefault(seconds, "× " + Numbers.brief(seconds) + " s");
  }
}
