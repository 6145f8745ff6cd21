package org.saltus.format.sbml;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.saltus.equations.ModelBuilder;
import org.saltus.equations.syntax.Expression;
import org.saltus.model.FormulaCompiler;
import org.saltus.support.Interruption;
import org.saltus.support.Modes;

/** What the file says of the time 0: numbers where nothing could change them, and else formulas. */
final class Start {
  private final SbmlModel sbml;
  private final Naming naming;
  private final Formulas formulas;
  private final FormulaCompiler compiler;

  Start(SbmlModel sbml, Naming naming, Formulas formulas, FormulaCompiler compiler) {
    this.sbml = sbml;
    this.naming = naming;
    this.formulas = formulas;
    this.compiler = compiler;
  }

  /** The first value of a symbol's state, which is NaN if the file gives none. */
  Value of(Symbol symbol) {
    Element element = symbol.element;
    boolean isAmount = formulas.isKeptAsAmount(symbol) || sbml.divisor(symbol).isEmpty();
    if (symbol.initial != null) {
      OptionalDouble number = number(symbol.initial);
      return formulas.isKeptAsAmount(symbol)
          ? new Value(
              0, Optional.of(Trees.times(formulas.of(symbol.initial), formulas.size(symbol))))
          : number.isPresent()
              ? Value.of(number.getAsDouble())
              : new Value(0, Optional.of(formulas.of(symbol.initial)));
    }
    if (!symbol.is("species")) {
      return Value.of(
          symbol.is("compartment")
              ? element.number("size").orElse(1.0)
              : symbol.is("speciesReference")
                  ? element.number("stoichiometry").orElse(1.0)
                  : element.number("value").orElse(Double.NaN));
    }
    Optional<Double> amount = element.number("initialAmount");
    double given = amount.or(() -> element.number("initialConcentration")).orElse(Double.NaN);
    if (amount.isPresent() == isAmount
        || given == 0
        || !Double.isFinite(given)
        || sbml.room(symbol).isEmpty()) {
      return Value.of(given);
    }
    Expression size = formulas.name(sbml.room(symbol).orElseThrow());
    return new Value(
        0,
        Optional.of(
            isAmount
                ? Trees.times(Trees.number(given), size)
                : Trees.over(Trees.number(given), size)));
  }

  /** A number, unless there is a formula. */
  record Value(double number, Optional<Expression> formula) {
    static Value of(double number) {
      return new Value(number, Optional.empty());
    }
  }

  /**
   * The value of an expression at the time 0; empty if it uses anything that the user could set.
   */
  OptionalDouble number(Element math) {
    if (!sbml.reads(math).isEmpty()) {
      return OptionalDouble.empty();
    }
    if (MathMl.bare(math).name().equals("cn")
        && formulas.of(math) instanceof Expression.Literal literal) {
      return OptionalDouble.of(literal.value());
    }
    Interruption.check();
    ModelBuilder builder = new ModelBuilder(math.as("start"));
    Formulas alone = new Formulas(sbml, naming, builder, true);
    String name = naming.helper("value");
    alone.define(math, name, alone.of(math));
    // SBML forbids a function to use the model's names, but published files do.
    return alone.usesSymbols()
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Modes.values(
                compiler.compile(builder.build(), FormulaCompiler.Scope.OWN, List.of(name)),
                1,
                new double[0],
                new double[0])[0]);
  }
}
