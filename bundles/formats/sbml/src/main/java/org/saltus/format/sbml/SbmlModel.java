package org.saltus.format.sbml;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.support.Limits;
import org.saltus.support.Names;

/** The parts of an SBML model by their ids, with what Saltus cannot do refused. */
final class SbmlModel {
  final Element model;
  final int level;
  final Map<String, Symbol> symbols = new LinkedHashMap<>();
  final Map<String, Element> functions = new LinkedHashMap<>();

  /** The parameters of each reaction's own, by the reaction's id and then theirs. */
  final Map<String, Map<String, Symbol>> locals = new LinkedHashMap<>();

  private final Map<Symbol, Set<Symbol>> sources = new HashMap<>();

  /** SBML forbids the time in a function, but published files have it there. */
  private final boolean timedFunctions;

  SbmlModel(Element root) {
    level = (int) root.parsed(root.required("level"));
    if (level != 2 && level != 3) {
      throw root.unsupported(
          "SBML Level " + level, "Convert it to Level 2 or 3, as COPASI or libSBML can.");
    }
    requireNoPackage(root);
    model = root.child("model").orElseThrow(() -> root.fault("this SBML file holds no <model>."));
    requireKnownParts();
    model
        .list("listOfFunctionDefinitions")
        .forEach(
            function -> {
              if (functions.put(function.required("id"), function) != null) {
                throw twice(function, function.required("id"));
              }
            });
    timedFunctions = functions.values().stream().anyMatch(SbmlModel::hasTime);
    Stream.of("listOfSpecies", "listOfCompartments", "listOfParameters")
        .flatMap(list -> model.list(list).stream())
        .forEach(this::declare);
    model.list("listOfReactions").forEach(this::reaction);
    model.list("listOfRules").forEach(this::rule);
    model
        .list("listOfInitialAssignments")
        .forEach(each -> each.math().ifPresent(math -> target(each, "symbol").initial = math));
    model.list("listOfEvents").stream()
        .flatMap(event -> event.list("listOfEventAssignments").stream())
        .filter(each -> each.math().isPresent())
        .forEach(each -> target(each, "variable").setByEvent = true);
    symbols.values().stream()
        .filter(symbol -> symbol.assignment != null || symbol.rate != null)
        .forEach(
            symbol -> {
              if (!symbol.fluxes.isEmpty() || (symbol.assignment != null && symbol.setByEvent)) {
                throw symbol.element.fault(
                    "'"
                        + symbol.id
                        + "' is set both by a rule and by "
                        + (symbol.fluxes.isEmpty()
                            ? "an event. Remove one."
                            : "a reaction. Give it boundaryCondition=\"true\", or remove the"
                                + " rule."));
              }
            });
  }

  /** Refuses the first use of a package that says that it changes the mathematics. */
  private static void requireNoPackage(Element root) {
    for (String key : new TreeSet<>(root.attributes().keySet())) {
      if (key.endsWith(":required") && root.flag(key, false)) {
        String prefix = key.substring(0, key.indexOf(':'));
        firstUse(root, root.attribute("xmlns:" + prefix).orElse(""))
            .ifPresent(
                use -> {
                  throw use.unsupported(
                      "the required package '" + Names.shortened(prefix) + "'",
                      "Flatten it, or export it as SBML's core alone.");
                });
      }
    }
  }

  private static Optional<Element> firstUse(Element parent, String namespace) {
    for (Element child : parent.children()) {
      Optional<Element> use =
          uses(child, namespace) ? Optional.of(child) : firstUse(child, namespace);
      if (use.isPresent()) {
        return use;
      }
    }
    return Optional.empty();
  }

  /** An empty list uses nothing, and a port only offers a name to other models. */
  private static boolean uses(Element element, String namespace) {
    return element.namespace().equals(namespace)
        ? !element.name().startsWith("listOf") && !element.name().equals("port")
        : element.attributes().entrySet().stream()
            .anyMatch(
                each -> each.getKey().startsWith("xmlns:") && each.getValue().equals(namespace));
  }

  /** A misspelt list would otherwise leave its part of the model out in silence. */
  private void requireKnownParts() {
    List<String> lists =
        Stream.of(
                "FunctionDefinitions",
                "UnitDefinitions",
                "CompartmentTypes",
                "SpeciesTypes",
                "Compartments",
                "Species",
                "Parameters",
                "InitialAssignments",
                "Rules",
                "Constraints",
                "Reactions",
                "Events")
            .map(name -> "listOf" + name)
            .toList();
    requireOnly(model, lists);
    model
        .list("listOfReactions")
        .forEach(
            reaction ->
                requireOnly(
                    reaction,
                    List.of("listOfReactants", "listOfProducts", "listOfModifiers", "kineticLaw")));
    model
        .list("listOfEvents")
        .forEach(
            event ->
                requireOnly(
                    event, List.of("trigger", "delay", "priority", "listOfEventAssignments")));
    requireOnly(model.list("listOfRules"), List.of("assignmentRule", "rateRule", "algebraicRule"));
  }

  private static void requireOnly(Element parent, List<String> names) {
    requireOnly(
        parent.children().stream()
            .filter(child -> child.namespace().equals(parent.namespace()))
            .toList(),
        names);
  }

  private static void requireOnly(List<Element> elements, List<String> names) {
    elements.stream()
        .filter(element -> !names.contains(element.name()))
        .findFirst()
        .ifPresent(
            element -> {
              throw element.fault(
                  "SBML has no <"
                      + Names.shortened(element.name())
                      + "> here. "
                      + Names.suggestion(element.name(), names));
            });
  }

  private static SaltusException twice(Element element, String id) {
    return element.fault(
        "'" + Names.shortened(id) + "' is defined twice. Remove or rename one of them.");
  }

  private Symbol declare(Element element) {
    Symbol symbol = new Symbol(element, element.required("id"));
    if (symbols.put(symbol.id, symbol) != null || functions.containsKey(symbol.id)) {
      throw twice(element, symbol.id);
    }
    if (symbols.size() > Limits.ENTRIES) {
      throw element.refusal(
          Reason.LIMIT, "the model has more than 200,000 parts. Make it smaller.");
    }
    return symbol;
  }

  Symbol find(Element where, String id) {
    Symbol symbol = symbols.get(id);
    if (symbol == null) {
      throw where.fault(
          "unknown name '" + Names.shortened(id) + "'. " + Names.suggestion(id, symbols.keySet()));
    }
    return symbol;
  }

  Symbol target(Element element, String attribute) {
    Symbol symbol = find(element, element.required(attribute));
    if (symbol.is("reaction")) {
      throw element.fault("'" + symbol.id + "' is a reaction, which only its kinetic law can set.");
    }
    return symbol;
  }

  private void reaction(Element element) {
    Symbol reaction = declare(element);
    if (element.flag("fast", false)) {
      throw element.unsupported(
          "a fast reaction, " + reaction.id,
          "Give it large rate constants in place of fast=\"true\".");
    }
    Element law =
        element
            .child("kineticLaw")
            .filter(each -> each.math().isPresent())
            .orElseThrow(
                () ->
                    element.fault(
                        "the reaction '"
                            + Names.shortened(reaction.id)
                            + "' has no kinetic law, so the model has no dynamics. Give it one."));
    reaction.assignment = law.math().orElseThrow();
    Map<String, Symbol> own = new LinkedHashMap<>();
    Stream.of("listOfParameters", "listOfLocalParameters")
        .flatMap(list -> law.list(list).stream())
        .forEach(
            parameter -> {
              if (own.put(
                      parameter.required("id"),
                      new Symbol(parameter, reaction.id + "_" + parameter.required("id")))
                  != null) {
                throw twice(parameter, parameter.required("id"));
              }
            });
    locals.put(reaction.id, own);
    for (boolean produces : new boolean[] {false, true}) {
      for (Element reference : element.list(produces ? "listOfProducts" : "listOfReactants")) {
        Symbol species = target(reference, "species");
        if (!species.is("species")) {
          throw reference.fault("'" + species.id + "' is not a species.");
        }
        if (level == 3 && reference.attribute("id").isPresent()) {
          declare(reference);
        }
        if (!species.element.flag("boundaryCondition", false)
            && !species.element.flag("constant", false)) {
          species.fluxes.add(new Symbol.Flux(reaction, reference, produces));
        }
      }
    }
  }

  private void rule(Element rule) {
    Element math = rule.math().orElse(null);
    if (math == null) {
      return;
    }
    if (rule.name().equals("algebraicRule")) {
      throw rule.unsupported(
          "an algebraic rule", "Solve it for one variable, and write that as an assignment rule.");
    }
    Symbol symbol = target(rule, "variable");
    if (symbol.assignment != null || symbol.rate != null) {
      throw rule.fault("'" + symbol.id + "' has two rules. Remove one.");
    }
    symbol.assignment = rule.name().equals("assignmentRule") ? math : null;
    symbol.rate = rule.name().equals("rateRule") ? math : null;
  }

  /**
   * The compartment by whose size a species' amount is divided, if its name means a concentration.
   */
  Optional<Symbol> divisor(Symbol symbol) {
    return symbol.is("species") && !symbol.element.flag("hasOnlySubstanceUnits", false)
        ? room(symbol)
        : Optional.empty();
  }

  /** The compartment of a species, if that has a size. */
  Optional<Symbol> room(Symbol species) {
    Symbol compartment = find(species.element, species.element.required("compartment"));
    if (!compartment.is("compartment")) {
      throw species.element.fault("'" + compartment.id + "' is not a compartment.");
    }
    return Optional.of(compartment)
        .filter(
            each ->
                each.element.number("spatialDimensions").orElse(3.0) != 0
                    || (each.element.attribute("size").isPresent() && level == 3));
  }

  /** Whether an expression has the time or a rate in it. */
  private boolean isTimed(Element math) {
    return hasTime(math) || (timedFunctions && ids(math).anyMatch(functions::containsKey));
  }

  private static boolean hasTime(Element math) {
    return (math.name().equals("csymbol") && !math.required("definitionURL").endsWith("avogadro"))
        || math.children().stream().anyMatch(SbmlModel::hasTime);
  }

  private static Stream<String> ids(Element math) {
    return math.name().equals("ci")
        ? Stream.of(math.text().toString().strip())
        : math.children().stream().flatMap(SbmlModel::ids);
  }

  /** All that an expression reads, through rules and reactions. */
  Set<Symbol> reads(Element math) {
    Set<Symbol> seen = new LinkedHashSet<>();
    Deque<Symbol> open =
        ids(math)
            .map(symbols::get)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!open.isEmpty()) {
      Symbol symbol = open.remove();
      if (seen.add(symbol)) {
        open.addAll(sources.computeIfAbsent(symbol, this::directSources));
      }
    }
    return seen;
  }

  private Set<Symbol> directSources(Symbol symbol) {
    Map<String, Symbol> own = locals.getOrDefault(symbol.id, Map.of());
    return symbol.assignment == null
        ? divisor(symbol).map(Set::of).orElse(Set.of())
        : ids(symbol.assignment)
            .filter(id -> !own.containsKey(id))
            .map(symbols::get)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Whether the value of an expression can change in time. */
  boolean varies(Element math) {
    return isTimed(math)
        || reads(math).stream()
            .anyMatch(
                symbol ->
                    symbol.flows()
                        || symbol.setByEvent
                        || (symbol.assignment != null && isTimed(symbol.assignment)));
  }

  /** Whether an expression changes with nothing but the time that is written in it. */
  boolean isOfTimeAlone(Element math) {
    return reads(math).stream().noneMatch(this::varies)
        && !(timedFunctions && ids(math).anyMatch(functions::containsKey));
  }

  boolean varies(Symbol symbol) {
    return symbol.flows()
        || symbol.setByEvent
        || (symbol.assignment != null && varies(symbol.assignment));
  }
}
