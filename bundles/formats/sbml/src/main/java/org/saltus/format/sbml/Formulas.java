package org.saltus.format.sbml;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.saltus.equations.Assignment;
import org.saltus.equations.ModelBuilder;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Operator;
import org.saltus.support.Names;

/**
 * The expressions of a model's parts, either as time runs or at its start. The functions and rates
 * that they call are defined in a builder as they are needed.
 */
final class Formulas {
  private final SbmlModel model;
  private final Naming naming;
  private final ModelBuilder builder;
  private final boolean atStart;
  private final Map<String, String> helpers = new HashMap<>();
  private final Set<Symbol> rated = new HashSet<>();
  private final Deque<Runnable> pending = new ArrayDeque<>();
  private final Set<Symbol> used = new HashSet<>();
  private final Map<Symbol, Boolean> changing = new HashMap<>();

  Formulas(SbmlModel model, Naming naming, ModelBuilder builder, boolean atStart) {
    this.model = model;
    this.naming = naming;
    this.builder = builder;
    this.atStart = atStart;
    model.functions.forEach(
        (id, function) -> function.math().ifPresent(math -> function(id, MathMl.bare(math))));
  }

  private void function(String id, Element lambda) {
    if (!lambda.name().equals("lambda")
        || lambda.children().isEmpty()
        || lambda.children().get(lambda.children().size() - 1).name().equals("bvar")) {
      throw lambda.fault("a function needs a <lambda> with its arguments and a body.");
    }
    Map<String, String> formals = new LinkedHashMap<>();
    for (Element variable : lambda.children().subList(0, lambda.children().size() - 1)) {
      String formal =
          MathMl.id(
              variable.name().equals("bvar") && variable.children().size() == 1
                  ? variable.children().get(0)
                  : variable);
      // In Saltus an argument would hide any name that differs from it only in case.
      boolean clashes =
          formal.equalsIgnoreCase("t")
              || Naming.isReserved(formal)
              || formals.keySet().stream().anyMatch(formal::equalsIgnoreCase);
      formals.put(formal, clashes ? formal + "_" + formals.size() + "_" : formal);
    }
    define(
        lambda,
        naming.function(id)
            + (formals.isEmpty() ? "" : "(" + String.join(", ", formals.values()) + ")"),
        MathMl.translate(
            lambda.children().get(lambda.children().size() - 1), new Scope(Map.of(), formals)));
  }

  void define(Element where, String head, Expression body) {
    builder.definition(new Assignment(where.as(head), where.as(body)));
  }

  /** Defines the rates that the expressions so far have called. */
  void finish() {
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
  }

  Expression of(Element math) {
    return MathMl.translate(math, new Scope(Map.of(), Map.of()));
  }

  /** An expression with 0 for the time, where that stands in it directly. */
  Expression atTimeZero(Element math) {
    return MathMl.translate(math, new Scope(Map.of(), Map.of(), true));
  }

  /** A rule's or a kinetic law's expression. */
  Expression assigned(Symbol symbol) {
    return MathMl.translate(
        Objects.requireNonNull(symbol.assignment),
        new Scope(model.locals.getOrDefault(symbol.id, Map.of()), Map.of()));
  }

  Expression name(Symbol symbol) {
    used.add(symbol);
    return Trees.name(naming.of(symbol));
  }

  boolean isUsed(Symbol symbol) {
    return used.contains(symbol);
  }

  boolean usesSymbols() {
    return !used.isEmpty();
  }

  /** The size that a species' amount is divided by to give its value, or 1. */
  Expression size(Symbol symbol) {
    return model.divisor(symbol).map(this::name).orElse(Trees.ONE);
  }

  /** Whether a concentration is kept as an amount, since its compartment changes. */
  boolean isKeptAsAmount(Symbol symbol) {
    return symbol.assignment == null
        && symbol.rate == null
        && model
            .divisor(symbol)
            .filter(room -> changing.computeIfAbsent(room, model::varies))
            .isPresent();
  }

  /** The name of what holds a symbol's state. */
  String state(Symbol symbol) {
    return isKeptAsAmount(symbol) ? naming.part(symbol, "amount") : naming.of(symbol);
  }

  /** The derivative of that. */
  Expression derivative(Symbol symbol) {
    if (symbol.rate != null) {
      return of(symbol.rate);
    }
    List<Expression> terms = new ArrayList<>();
    List<Operator> signs = new ArrayList<>();
    for (Symbol.Flux flux : symbol.fluxes) {
      Expression term = Trees.times(stoichiometry(flux.reference()), name(flux.reaction()));
      if (!terms.isEmpty()) {
        signs.add(flux.produces() ? Operator.PLUS : Operator.MINUS);
      }
      terms.add(terms.isEmpty() && !flux.produces() ? Trees.negated(term) : term);
    }
    if (terms.isEmpty()) {
      return Trees.ZERO;
    }
    Expression factor =
        symbol
            .element
            .attribute("conversionFactor")
            .or(() -> model.model.attribute("conversionFactor"))
            .map(id -> name(model.find(symbol.element, id)))
            .orElse(Trees.ONE);
    Expression amount =
        Trees.times(factor, signs.isEmpty() ? terms.get(0) : new Expression.Chain(terms, signs, 0));
    return isKeptAsAmount(symbol) ? amount : Trees.over(amount, size(symbol));
  }

  private Expression stoichiometry(Element reference) {
    if (model.level == 3 && reference.attribute("id").isPresent()) {
      return name(model.find(reference, reference.required("id")));
    }
    return reference
        .child("stoichiometryMath")
        .flatMap(Element::math)
        .map(this::of)
        .orElseGet(() -> Trees.number(reference.number("stoichiometry").orElse(1.0)));
  }

  private Expression rate(Element where, Symbol symbol) {
    if (symbol.assignment != null) {
      throw where.unsupported(
          "rateOf(" + symbol.id + "), of something that a rule assigns",
          "Write that derivative out.");
    }
    String name = naming.part(symbol, "rate");
    if (rated.add(symbol)) {
      pending.add(
          () ->
              define(
                  where,
                  name,
                  !isKeptAsAmount(symbol)
                      ? derivative(symbol)
                      : Trees.over(
                          Trees.join(
                              Operator.MINUS,
                              derivative(symbol),
                              Trees.times(
                                  name(symbol), rate(where, model.divisor(symbol).orElseThrow()))),
                          size(symbol))));
    }
    return Trees.name(name);
  }

  /**
   * What names mean in a kinetic law with these parameters, or in a function with these arguments.
   */
  private final class Scope implements MathMl.Scope {
    private final Map<String, Symbol> locals;
    private final Map<String, String> formals;
    private final boolean timeIsZero;

    Scope(Map<String, Symbol> locals, Map<String, String> formals) {
      this(locals, formals, atStart);
    }

    Scope(Map<String, Symbol> locals, Map<String, String> formals, boolean timeIsZero) {
      this.timeIsZero = timeIsZero;
      this.locals = locals;
      this.formals = formals;
    }

    private Symbol find(Element where, String id) {
      Symbol local = locals.get(id);
      return local != null ? local : model.find(where, id);
    }

    @Override
    public Expression value(Element where, String id) {
      String formal = formals.get(id);
      if (formal != null) {
        return Trees.name(formal);
      }
      Symbol symbol = find(where, id);
      if (formals.values().stream().anyMatch(id::equalsIgnoreCase)) {
        throw where.fault(
            "a function may use only its own arguments, and '"
                + Names.shortened(id)
                + "' is none.");
      }
      used.add(symbol);
      return new Expression.Name(naming.of(symbol), where.offset());
    }

    @Override
    public Expression rate(Element where, String id) {
      if (formals.containsKey(id)) {
        throw where.unsupported(
            "rateOf of a function's argument", "Call rateOf outside the function.");
      }
      return Formulas.this.rate(where, find(where, id));
    }

    @Override
    public Expression time() {
      return timeIsZero ? Trees.ZERO : Trees.name("t");
    }

    @Override
    public Expression call(Element where, String id, List<Expression> operands) {
      Element function = model.functions.get(id);
      if (function == null || function.math().isEmpty()) {
        throw where.fault(
            "unknown function '"
                + Names.shortened(id)
                + "'. "
                + Names.suggestion(id, model.functions.keySet()));
      }
      return operands.isEmpty()
          ? new Expression.Name(naming.function(id), where.offset())
          : new Expression.Call(naming.function(id), operands, where.offset());
    }

    @Override
    public String helper(String name, String arguments, String body) {
      return helpers.computeIfAbsent(
          name,
          key -> {
            String fresh = naming.helper(name);
            builder.definition(
                new Assignment(
                    model.model.as(fresh + "(" + arguments + ")"), model.model.as(body)));
            return fresh;
          });
    }
  }
}
