package org.saltus.format.sbml;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.saltus.equations.ModelBuilder;
import org.saltus.equations.syntax.Expression;
import org.saltus.model.FormulaCompiler;
import org.saltus.support.Modes;

/**
 * The values at time 0. Each part is a definition of a model of their own, which finds their order.
 */
final class Start {
  private final Naming naming;
  private final Formulas formulas;
  private final List<String> wanted = new ArrayList<>();
  private final IdentityHashMap<Object, Integer> places = new IdentityHashMap<>();
  private final double[] values;

  /** Works out every state, and these expressions too. */
  Start(SbmlModel model, Naming naming, FormulaCompiler compiler, List<Element> expressions) {
    this.naming = naming;
    ModelBuilder builder = new ModelBuilder(model.model.as("start"));
    formulas = new Formulas(model, naming, builder, true);
    formulas.define(model.model, naming.fresh("nothing"), Trees.ZERO);
    for (Symbol symbol : Reading.all(model)) {
      formulas.define(
          symbol.element,
          naming.of(symbol),
          symbol.assignment != null ? formulas.assigned(symbol) : initial(formulas, model, symbol));
      if (symbol.assignment == null) {
        want(
            symbol,
            symbol.element,
            formulas.isKeptAsAmount(symbol)
                ? Trees.times(formulas.name(symbol), formulas.size(symbol))
                : formulas.name(symbol));
      }
    }
    expressions.forEach(math -> want(math, math, formulas.of(math)));
    formulas.finish();
    values =
        Modes.values(
            compiler.compile(builder.build(), FormulaCompiler.Scope.OWN, wanted),
            wanted.size(),
            new double[0],
            new double[0]);
  }

  private void want(Object key, Element where, Expression value) {
    places.put(key, wanted.size());
    wanted.add(naming.fresh("wanted_" + wanted.size()));
    formulas.define(where, wanted.get(wanted.size() - 1), value);
  }

  /** A symbol's value by its initial assignment or its attributes; NaN if it has none. */
  static Expression initial(Formulas formulas, SbmlModel model, Symbol symbol) {
    if (symbol.initial != null) {
      return formulas.of(symbol.initial);
    }
    Element element = symbol.element;
    if (symbol.is("species")) {
      boolean concentration = model.divisor(symbol).isPresent();
      return element
          .number("initialAmount")
          .map(amount -> Trees.over(Trees.number(amount), formulas.size(symbol)))
          .or(
              () ->
                  element
                      .number("initialConcentration")
                      .map(
                          value ->
                              Trees.times(
                                  Trees.number(value),
                                  concentration
                                      ? Trees.ONE
                                      : model.room(symbol).map(formulas::name).orElse(Trees.ONE))))
          .orElse(Trees.number(Double.NaN));
    }
    return Trees.number(
        symbol.is("compartment")
            ? element.number("size").orElse(1.0)
            : symbol.is("speciesReference")
                ? element.number("stoichiometry").orElse(1.0)
                : element.number("value").orElse(Double.NaN));
  }

  /** The value of a symbol's state, or of one of the expressions. */
  double of(Object key) {
    return values[Objects.requireNonNull(places.get(key))];
  }
}
