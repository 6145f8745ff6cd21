package org.saltus.format.xpp;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.saltus.equations.Text;
import org.saltus.equations.syntax.Expression;

/**
 * The values at the start, as one statement after another sets them. One that a formula of the
 * parameters gives keeps that formula, so that it follows them.
 */
final class Starts {
  private final OdeFile ode;
  private final Translation translation;
  private final Uses uses;
  private final Bodies bodies;
  private final Map<Integer, Double> numbers = new HashMap<>();
  private final Map<Integer, Text> formulas = new HashMap<>();

  Starts(OdeFile ode, Bodies bodies, Translation translation, Uses uses) {
    this.ode = ode;
    this.translation = translation;
    this.uses = uses;
    this.bodies = bodies;
  }

  /** The value of an entry so far, at the file's own parameters. */
  double number(OdeFile.Entry entry) {
    return numbers.getOrDefault(entry.order(), entry.value());
  }

  Optional<Text> formula(OdeFile.Entry entry) {
    return Optional.ofNullable(formulas.get(entry.order()));
  }

  void set(OdeFile.Entry entry, double number) {
    numbers.put(entry.order(), number);
    formulas.remove(entry.order());
  }

  /**
   * Sets an entry to what an expression has come to. The expression is kept unless it is random, or
   * uses a value that another statement may replace.
   */
  void set(OdeFile.Entry entry, double number, Line line, Expression expression) {
    set(entry, number);
    Set<Integer> named = new HashSet<>();
    Text text =
        translation.text(
            line,
            expression,
            new Translation.Scope(
                List.of(),
                used -> {
                  named.add(used.order());
                  return Translation.spelling(used.name().text());
                }));
    if (named.isEmpty()) {
      return;
    }
    // Noise has no value here, so it is never the same again.
    if (uses.areSettled(named)
        && bodies.value(expression, Map.of("t", ode.firstTime), this::number) == number) {
      formulas.put(entry.order(), text);
    } else {
      warnOfNumber(line);
    }
  }

  void warnOfNumber(Line line) {
    ode.warn(
        line.place(0)
            + ": this sets the start. It was worked out once, from the file's own values, and does"
            + " not follow --set.");
  }
}
