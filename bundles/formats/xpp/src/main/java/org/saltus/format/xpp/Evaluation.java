package org.saltus.format.xpp;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Operator;

/** Works out an expression while a file is being read, as the limits of a sum must be. */
final class Evaluation {
  private static final Map<String, DoubleUnaryOperator> FUNCTIONS =
      Map.ofEntries(
          Map.entry("flr", Math::floor),
          Map.entry("abs", Math::abs),
          Map.entry("sign", Math::signum),
          Map.entry("heav", u -> u >= 0 ? 1 : 0),
          Map.entry("sqrt", Math::sqrt),
          Map.entry("exp", Math::exp),
          Map.entry("ln", Math::log),
          Map.entry("log", Math::log),
          Map.entry("sin", Math::sin),
          Map.entry("cos", Math::cos),
          Map.entry("tan", Math::tan),
          Map.entry("tanh", Math::tanh),
          Map.entry("cosh", Math::cosh),
          Map.entry("sinh", Math::sinh),
          Map.entry("asin", Math::asin),
          Map.entry("acos", Math::acos),
          Map.entry("log10", Math::log10),
          Map.entry("atan", Math::atan));

  private final ToDoubleFunction<Expression.Name> names;
  private final BiFunction<Expression.Call, double[], Double> userFunctions;

  /** Names and unknown functions are handed to these; NaN means that there is no value. */
  Evaluation(
      ToDoubleFunction<Expression.Name> names,
      BiFunction<Expression.Call, double[], Double> userFunctions) {
    this.names = names;
    this.userFunctions = userFunctions;
  }

  double of(Expression expression) {
    double[] values = new double[expression.operands().size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = of(expression.operands().get(k));
    }
    if (expression instanceof Expression.Literal literal) {
      return literal.value();
    }
    if (expression instanceof Expression.Name name) {
      return name.text().equalsIgnoreCase("pi") ? Math.PI : names.applyAsDouble(name);
    }
    if (Arrays.stream(values).anyMatch(Double::isNaN)) {
      return Double.NaN;
    }
    if (expression instanceof Expression.Prefix prefix) {
      return prefix.operator() == Operator.NOT ? truth(values[0] == 0) : -values[0];
    }
    if (expression instanceof Expression.Call call) {
      return call(call, values);
    }
    double value = values[0];
    for (int k = 1; k < values.length; k++) {
      value = apply(((Expression.Chain) expression).operators().get(k - 1), value, values[k]);
    }
    return value;
  }

  private double call(Expression.Call call, double[] v) {
    String name = call.function().toLowerCase(Locale.ROOT);
    DoubleUnaryOperator function = FUNCTIONS.get(name);
    if (function != null && v.length == 1) {
      return function.applyAsDouble(v[0]);
    }
    return switch (name + v.length) {
      case "mod2" -> v[0] % v[1] + (v[0] % v[1] < 0 ? v[1] : 0);
      case "atan22" -> Math.atan2(v[0], v[1]);
      case "min2" -> Math.min(v[0], v[1]);
      case "max2" -> Math.max(v[0], v[1]);
      case "if3" -> v[0] != 0 ? v[1] : v[2];
      default -> userFunctions.apply(call, v);
    };
  }

  private static double apply(Operator operator, double a, double b) {
    return switch (operator) {
      case PLUS -> a + b;
      case MINUS -> a - b;
      case TIMES -> a * b;
      case OVER -> a / b;
      case POWER -> Math.pow(a, b);
      case AND -> truth(a != 0 && b != 0);
      case OR -> truth(a != 0 || b != 0);
      case LESS -> truth(a < b);
      case AT_MOST -> truth(a <= b);
      case GREATER -> truth(a > b);
      case AT_LEAST -> truth(a >= b);
      case EQUAL -> truth(a == b);
      case UNEQUAL -> truth(a != b);
      case NOT, NEGATE -> Double.NaN;
    };
  }

  private static double truth(boolean holds) {
    return holds ? 1 : 0;
  }
}
