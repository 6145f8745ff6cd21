package org.saltus.format.xpp;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.support.syntax.Dialect;
import org.saltus.support.syntax.Expression;
import org.saltus.support.syntax.ExpressionException;
import org.saltus.support.syntax.Parser;
import org.saltus.support.syntax.TermBudget;

/** The expressions of a file: parses each once, and knows what they use and what they come to. */
final class Bodies {
  private static final int DEEPEST = 50;

  private final OdeFile ode;
  private final TermBudget parsed = new TermBudget();
  private final TermBudget evaluated = new TermBudget();
  private final Map<Integer, Expression> bodies = new HashMap<>();
  private int depth;

  Bodies(OdeFile ode) {
    this.ode = ode;
  }

  Expression parse(Line line) {
    try {
      return Parser.parse(line.text(), Dialect.XPPAUT, parsed);
    } catch (ExpressionException e) {
      throw e.located(line::place);
    }
  }

  Expression of(OdeFile.Entry entry) {
    return bodies.computeIfAbsent(entry.order(), key -> parse(entry.body()));
  }

  /**
   * The value of an expression, or NaN. {@code local} gives the names that are bound here, and
   * {@code leaves} the variables, parameters and numbers.
   */
  double value(
      Expression expression, Map<String, Double> local, ToDoubleFunction<OdeFile.Entry> leaves) {
    if (depth >= DEEPEST) {
      return Double.NaN;
    }
    depth++;
    try {
      return new Evaluation(
              name -> {
                evaluated.spend(0);
                Double bound = local.get(name.text().toLowerCase(Locale.ROOT));
                OdeFile.Entry entry = ode.find(name.text());
                if (bound != null || entry == null) {
                  return bound == null ? Double.NaN : bound;
                }
                return entry.kind() == OdeFile.Kind.DERIVED || entry.kind() == OdeFile.Kind.FIXED
                    ? value(of(entry), Map.of(), leaves)
                    : leaves.applyAsDouble(entry);
              },
              (call, arguments) -> {
                evaluated.spend(0);
                OdeFile.Entry entry = ode.find(call.function());
                if (entry == null || entry.formals().size() != arguments.length) {
                  return Double.NaN;
                }
                Map<String, Double> bound = new HashMap<>();
                IntStream.range(0, arguments.length)
                    .forEach(
                        k ->
                            bound.put(
                                entry.formals().get(k).toLowerCase(Locale.ROOT), arguments[k]));
                return value(of(entry), bound, leaves);
              })
          .of(expression);
    } finally {
      depth--;
    }
  }
}
