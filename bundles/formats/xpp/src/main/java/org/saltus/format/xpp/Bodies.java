package org.saltus.format.xpp;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.equations.syntax.Dialect;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.ExpressionException;
import org.saltus.equations.syntax.Parser;
import org.saltus.equations.syntax.TermBudget;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** The expressions of a file: parses each once, and knows what they use and what they come to. */
final class Bodies {
  private static final int DEEPEST = 50;
  private static final Pattern WORDS = Pattern.compile("[\\w.]++(?:[ \\t]++[\\w.]++){0,9}+");

  private final OdeFile ode;
  private final TermBudget parsed = new TermBudget();
  private final TermBudget evaluated = new TermBudget();
  private final Map<Integer, Expression> bodies = new HashMap<>();
  private int depth;
  private final Random random = new Random(1);

  /** The start that is being worked out, if one is: only there does noise have a value. */
  private @Nullable Line starting;

  Bodies(OdeFile ode) {
    this.ode = ode;
  }

  Expression parse(Line line) {
    try {
      return Parser.parse(respelt(line), Dialect.XPPAUT, parsed);
    } catch (ExpressionException e) {
      throw e.located(line::place);
    }
  }

  /**
   * XPPAUT drops spaces before it reads, and knows a name by its declaration, whatever it holds.
   */
  private String respelt(Line line) {
    return WORDS
        .matcher(line.text())
        .replaceAll(
            found -> {
              String word = found.group().replaceAll("\\s", "");
              String name = OdeFile.plain(line.saying(word)).text();
              if (word.length() < found.group().length()
                  && (ode.find(name) != null || Numbers.parse(word).isPresent())) {
                ode.warn(
                    line.place(found.start())
                        + ": XPPAUT reads '"
                        + Names.shortened(found.group())
                        + "' as "
                        + Names.shortened(word)
                        + ", and so does Saltus. To multiply, write *.");
                return name;
              }
              return !name.equals(word) && ode.find(name) != null ? name : found.group();
            });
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
                if (entry == null && starting != null) {
                  return drawn(
                      call.function().toLowerCase(Locale.ROOT) + arguments.length,
                      arguments,
                      starting);
                }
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

  /** The value of a formula for a start, at the time 0. */
  double start(Expression expression, ToDoubleFunction<OdeFile.Entry> leaves, Line place) {
    starting = place;
    try {
      return value(expression, Map.of("t", 0.0), leaves);
    } finally {
      starting = null;
    }
  }

  private double drawn(String function, double[] arguments, Line place) {
    double value =
        switch (function) {
          case "ran1" -> arguments[0] * random.nextDouble();
          case "normal2" -> arguments[0] + arguments[1] * random.nextGaussian();
          default -> Double.NaN;
        };
    ode.warn(
        place.place(0)
            + ": this start is random. Saltus draws the same numbers every time, but not"
            + " XPPAUT's.");
    return value;
  }
}
