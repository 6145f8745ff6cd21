package org.saltus.equations.text;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.saltus.equations.graph.Conditions;
import org.saltus.equations.graph.Graph;
import org.saltus.equations.graph.HiddenSwitches;
import org.saltus.equations.graph.Op;
import org.saltus.equations.graph.Quotients;
import org.saltus.equations.syntax.Operator;

/** The functions and operators that every expression may use. */
final class Builtins {
  private static final int ANY = -1;
  private static final Map<String, Op> SMOOTH =
      Stream.of(
              Op.SIN,
              Op.COS,
              Op.TAN,
              Op.ASIN,
              Op.ACOS,
              Op.ATAN,
              Op.SINH,
              Op.COSH,
              Op.TANH,
              Op.EXP,
              Op.EXPM1,
              Op.LOG,
              Op.LOG1P,
              Op.LOG10,
              Op.ASINH,
              Op.SQRT,
              Op.ERF,
              Op.ERFC,
              Op.LGAMMA,
              Op.FACTORIAL)
          .collect(Collectors.toMap(op -> op.name().toLowerCase(Locale.ROOT), op -> op));
  private static final Map<String, Integer> ARITY = arities();

  /** Functions that Saltus knows by name only, with what a model that uses them needs. */
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "delay",
          "delays",
          "ran",
          "noise (ran)",
          "wiener",
          "noise (wiener)",
          "accumulated",
          "a quantity that accumulates without bound",
          "normal",
          "noise (normal)",
          "poisson",
          "noise (poisson)",
          "besselj",
          "Bessel functions",
          "bessely",
          "Bessel functions",
          "besseli",
          "Bessel functions");

  private final Graph graph;
  private final Conditions conditions;
  private final Quotients quotients;
  private final HiddenSwitches hidden;
  private final BitSet neverNegative = new BitSet();

  Builtins(Graph graph) {
    this.graph = graph;
    conditions = new Conditions(graph);
    quotients = new Quotients(graph);
    hidden = new HiddenSwitches(graph);
  }

  private static Map<String, Integer> arities() {
    Map<String, Integer> arities =
        new TreeMap<>(
            Map.of("if", 3, "min", ANY, "max", ANY, "mod", 2, "atan2", 2, "pow", 2, "hypot", 2));
    SMOOTH.keySet().forEach(name -> arities.put(name, 1));
    Stream.of("heav", "sign", "abs", "floor", "flr", "ceil", "ln", "log2")
        .forEach(name -> arities.put(name, 1));
    return arities;
  }

  static Set<String> names() {
    return ARITY.keySet();
  }

  static Optional<String> unsupported(String name) {
    return Optional.ofNullable(UNSUPPORTED.get(name));
  }

  /** How many operands a function takes, given how many it was handed. */
  static int arity(String name, int given) {
    int arity = ARITY.getOrDefault(name, given);
    return arity == ANY ? Math.max(2, given) : arity;
  }

  /** A delay or noise, such that it vanishes with its length or its amplitude. */
  int around(int opaque, String name, int[] operands) {
    return switch (name + operands.length) {
      case "delay2" ->
          graph.varies(operands[1])
              ? opaque
              : graph.select(graph.apply(Op.ZERO, operands[1]), operands[0], opaque);
      case "ran1" -> graph.apply(Op.MULTIPLY, operands[0], opaque);
      case "normal2" ->
          graph.apply(Op.ADD, operands[0], graph.apply(Op.MULTIPLY, operands[1], opaque));
      default -> opaque;
    };
  }

  int call(String name, int[] operands) {
    int u = operands[0];
    return switch (name) {
      case "if" -> graph.select(conditions.truth(u), operands[1], operands[2]);
      case "heav" -> conditions.step(u);
      case "sign" -> conditions.sign(u);
      case "abs" -> notNegative(hidden.abs(u), true);
      case "atan" -> hidden.atan(u);
      case "asin" -> hidden.asin(u);
      case "acos" -> hidden.acos(u);
      case "sqrt" -> root(u);
      case "min", "max" ->
          notNegative(
              Arrays.stream(operands)
                  .reduce((a, b) -> conditions.extreme(a, b, name.equals("max")))
                  .orElseThrow(),
              name.equals("max") && Arrays.stream(operands).anyMatch(each -> each == Graph.ZERO));
      case "floor", "flr" -> conditions.floor(u);
      case "ceil" -> negate(conditions.floor(negate(u)));
      case "mod" ->
          graph.apply(
              Op.SUBTRACT,
              u,
              graph.apply(
                  Op.MULTIPLY,
                  operands[1],
                  conditions.floor(graph.apply(Op.DIVIDE, u, operands[1]))));
      case "atan2" -> angle(u, operands[1]);
      case "pow" -> power(u, operands[1]);
      case "hypot" ->
          root(
              graph.apply(
                  Op.ADD,
                  graph.apply(Op.MULTIPLY, u, u),
                  graph.apply(Op.MULTIPLY, operands[1], operands[1])));
      case "ln" -> graph.apply(Op.LOG, u);
      case "log2" -> graph.apply(Op.DIVIDE, graph.apply(Op.LOG, u), graph.constant(Math.log(2)));
      default -> graph.apply(Objects.requireNonNull(SMOOTH.get(name)), u);
    };
  }

  /**
   * The jump of atan2 on the negative axis is a switch, with each half continued smoothly past it.
   */
  private int angle(int y, int x) {
    int upper = conditions.step(y);
    int turned = graph.apply(Op.ATAN2, negate(y), negate(x));
    int left =
        graph.apply(
            Op.ADD, turned, graph.select(upper, graph.constant(Math.PI), graph.constant(-Math.PI)));
    return graph.select(conditions.step(x), graph.apply(Op.ATAN2, y, x), left);
  }

  private int notNegative(int node, boolean holds) {
    neverNegative.set(node, holds || neverNegative.get(node));
    return node;
  }

  private int root(int u) {
    OptionalInt abs = hidden.rootOfSquare(u);
    return abs.isPresent() ? notNegative(abs.getAsInt(), true) : graph.apply(Op.SQRT, radicand(u));
  }

  private int power(int base, int exponent) {
    boolean whole =
        graph.isConstant(exponent) && graph.value(exponent) == Math.rint(graph.value(exponent));
    OptionalInt abs =
        whole || !graph.isConstant(exponent) ? OptionalInt.empty() : hidden.rootOfSquare(base);
    if (abs.isPresent()) {
      return power(notNegative(abs.getAsInt(), true), graph.constant(2 * graph.value(exponent)));
    }
    boolean fractional = graph.isConstant(exponent) ? !whole : neverNegative.get(base);
    return graph.apply(Op.POWER, fractional ? radicand(base) : base, exponent);
  }

  /**
   * What a switch keeps from being negative can be so just past the switch, where a root needs a
   * value too.
   */
  private int radicand(int u) {
    return graph.varies(u) && (neverNegative.get(u) || graph.hasSign(u))
        ? graph.select(graph.apply(Op.POSITIVE, u), u, Graph.ZERO)
        : u;
  }

  int prefix(Operator operator, int u) {
    return operator == Operator.NOT ? conditions.not(u) : negate(u);
  }

  int infix(Operator operator, int a, int b) {
    return switch (operator) {
      case PLUS -> quotients.saturated(graph.apply(Op.ADD, a, b));
      case MINUS -> quotients.saturated(graph.apply(Op.SUBTRACT, a, b));
      case TIMES -> quotients.multiply(a, b);
      case OVER -> quotients.divide(a, b);
      case POWER -> power(a, b);
      case AND -> graph.select(conditions.truth(a), conditions.truth(b), Graph.ZERO);
      case OR -> graph.select(conditions.truth(a), Graph.ONE, conditions.truth(b));
      case GREATER -> graph.apply(Op.POSITIVE, conditions.compare(a, b));
      case AT_LEAST -> graph.apply(Op.NOT_NEGATIVE, conditions.compare(a, b));
      case LESS -> graph.apply(Op.POSITIVE, negate(conditions.compare(a, b)));
      case AT_MOST -> graph.apply(Op.NOT_NEGATIVE, negate(conditions.compare(a, b)));
      case EQUAL -> conditions.not(conditions.compare(a, b));
      case UNEQUAL -> conditions.truth(conditions.compare(a, b));
      case NOT, NEGATE -> throw new IllegalArgumentException(operator + " takes one operand");
    };
  }

  private int negate(int u) {
    return graph.apply(Op.NEGATE, u);
  }
}
