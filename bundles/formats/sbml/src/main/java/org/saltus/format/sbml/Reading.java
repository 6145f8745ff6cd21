package org.saltus.format.sbml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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
  static List<Symbol> all(SbmlModel sbml) {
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
    Events events = new Events(sbml, naming, formulas, builder);
    Start start = new Start(sbml, naming, compiler, events.neededAtStart());
    List<Symbol> unset = new ArrayList<>();
    List<String> computed = new ArrayList<>();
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
      double value = start.of(symbol);
      boolean changes = symbol.flows() || symbol.setByEvent;
      if (!changes
          && !formulas.isKeptAsAmount(symbol)
          && symbol.initial != null
          && !sbml.varies(symbol.initial)
          && !sbml.reads(symbol.initial).isEmpty()) {
        formulas.define(symbol.element, naming.of(symbol), formulas.of(symbol.initial));
      } else if (!Double.isFinite(value) && (changes || Double.isNaN(value))) {
        unset.add(symbol);
      } else {
        declare(builder, formulas, symbol, value);
        computed.addAll(
            symbol.initial != null && !sbml.reads(symbol.initial).isEmpty()
                ? List.of(symbol.id)
                : List.of());
      }
    }
    events.add(start);
    if (all(sbml).stream().noneMatch(Symbol::flows)) {
      // A model in which nothing changes can still be simulated.
      builder.output(new Assignment(sbml.model.as(naming.fresh("time")), sbml.model.as("t")));
    }
    formulas.finish();
    unset.stream()
        .filter(
            symbol ->
                formulas.isUsed(symbol)
                    || symbol.flows()
                    || symbol.setByEvent
                    || formulas.isKeptAsAmount(symbol))
        .min(Comparator.comparing(symbol -> symbol.initial != null))
        .ifPresent(
            symbol -> {
              throw symbol.element.fault(
                  "'"
                      + Names.shortened(symbol.id)
                      + "' has no finite value at the start. Give it one, or mend its initial"
                      + " assignment.");
            });
    warn(builder, formulas, computed);
    return builder.build();
  }

  private static void declare(
      ModelBuilder builder, Formulas formulas, Symbol symbol, double value) {
    Text name = symbol.element.as(formulas.state(symbol));
    if (symbol.flows()) {
      builder
          .equation(new Assignment(name, symbol.element.as(formulas.derivative(symbol))))
          .start(name, value);
    } else if (symbol.setByEvent) {
      builder.discrete(name, value);
    } else if (Double.isFinite(value)) {
      builder.parameter(name, value);
    } else {
      formulas.define(symbol.element, name.value(), Trees.number(value));
    }
  }

  private void warn(ModelBuilder builder, Formulas formulas, List<String> computed) {
    naming.warning().ifPresent(builder::warning);
    if (!computed.isEmpty()) {
      builder.warning(
          Names.shortened(String.join(", ", computed))
              + ": the initial assignment was worked out once, from the file's own values, and does"
              + " not follow --set.");
    }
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
