package org.saltus.format.xpp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.saltus.Reason;
import org.saltus.equations.Text;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.ExpressionException;
import org.saltus.equations.syntax.Operator;
import org.saltus.equations.syntax.TermBudget;
import org.saltus.support.Names;

/** Rewrites XPPAUT's expressions in Saltus's syntax, with the same meaning. */
final class Translation {
  private static final String SUM_INDEX = "i'";
  private static final List<String> FUNCTIONS =
      List.of(
          "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp", "ln",
          "log", "log10", "sqrt", "abs", "heav", "sign", "flr", "mod", "min", "max", "if", "erf",
          "erfc", "lgamma", "besselj", "bessely", "besseli", "delay", "ran", "normal", "poisson",
          "wiener");

  private final OdeFile ode;
  private final Bodies bodies;
  private final TermBudget budget = new TermBudget();
  private final List<OdeFile.Entry> states;
  private final List<OdeFile.Entry> constants;
  private final Map<Integer, Integer> positions = new HashMap<>();

  /**
   * The parameters that set the length of a sum or a shift, and so cannot be changed afterwards.
   */
  final Set<Integer> structural = new TreeSet<>();

  /**
   * Where an expression stands: the formal arguments there, and what to call each thing it uses.
   */
  record Scope(List<String> formals, Function<OdeFile.Entry, String> naming, double index) {
    Scope(List<String> formals, Function<OdeFile.Entry, String> naming) {
      this(formals, naming, Double.NaN);
    }
  }

  Translation(OdeFile ode, Bodies bodies) {
    this.ode = ode;
    this.bodies = bodies;
    // XPPAUT keeps these in two arrays, along which shift moves.
    states =
        Stream.concat(ode.all(OdeFile.Kind.VARIABLE).stream(), ode.all(OdeFile.Kind.FIXED).stream())
            .toList();
    constants = ode.all(OdeFile.Kind.PARAMETER, OdeFile.Kind.NUMBER, OdeFile.Kind.DERIVED);
    Stream.of(states, constants)
        .forEach(
            array ->
                IntStream.range(0, array.size())
                    .forEach(k -> positions.put(array.get(k).order(), k)));
  }

  /** A name as Saltus spells it. Two of its keywords are ordinary names in XPPAUT. */
  static String spelling(String name) {
    return name.equalsIgnoreCase("and") || name.equalsIgnoreCase("or") ? name + "_" : name;
  }

  Text text(Line line, Expression expression, Scope scope) {
    try {
      return Text.of(rewrite(expression, scope), line.stripped().as("").places());
    } catch (ExpressionException e) {
      throw e.located(line::place);
    }
  }

  private Expression rewrite(Expression expression, Scope scope) {
    budget.spend(expression.offset());
    if (expression instanceof Expression.Name name) {
      return name(name, scope);
    }
    String function =
        expression instanceof Expression.Call call ? call.function().toLowerCase(Locale.ROOT) : "";
    if (function.equals("sum")) {
      return sum((Expression.Call) expression, scope);
    }
    if (function.equals("shift")) {
      return shift((Expression.Call) expression, scope);
    }
    List<Expression> operands = new ArrayList<>();
    for (Expression operand : expression.operands()) {
      operands.add(rewrite(operand, scope));
    }
    if (expression instanceof Expression.Call call) {
      return call(call, function, operands, scope);
    }
    if (expression instanceof Expression.Prefix prefix) {
      return new Expression.Prefix(prefix.operator(), operands.get(0), 0);
    }
    return expression instanceof Expression.Chain chain
        ? new Expression.Chain(operands, chain.operators(), 0)
        : expression;
  }

  private Expression name(Expression.Name name, Scope scope) {
    String text = name.text();
    if (text.equalsIgnoreCase(SUM_INDEX) && !Double.isNaN(scope.index())) {
      return new Expression.Literal(scope.index(), 0);
    }
    Optional<String> formal = scope.formals().stream().filter(text::equalsIgnoreCase).findFirst();
    OdeFile.Entry entry = ode.find(text);
    if (formal.isPresent()) {
      return new Expression.Name(spelling(formal.get()), 0);
    }
    if (entry != null && entry.kind() != OdeFile.Kind.FUNCTION) {
      return new Expression.Name(scope.naming().apply(entry), 0);
    }
    if (text.equalsIgnoreCase("t") && ode.firstTime != 0) {
      return new Expression.Chain(
          List.of(new Expression.Name("t", 0), new Expression.Literal(ode.firstTime, 0)),
          List.of(Operator.PLUS),
          0);
    }
    if (text.equalsIgnoreCase("t") || text.equalsIgnoreCase("pi")) {
      return new Expression.Name(text.toLowerCase(Locale.ROOT), 0);
    }
    String advice =
        entry != null
            ? "It is a function: give it its arguments in brackets."
            : ode.auxiliaries.containsKey(text.toLowerCase(Locale.ROOT))
                ? "It is an aux quantity, which equations cannot use. Define it without 'aux'."
                : Names.suggestion(
                    text,
                    Stream.concat(
                            scope.formals().stream(),
                            Stream.concat(states.stream(), constants.stream())
                                .map(each -> each.name().text()))
                        .toList());
    throw new ExpressionException(
        name.offset(), "unknown name '" + Names.shortened(text) + "'. " + advice);
  }

  private Expression call(
      Expression.Call call, String function, List<Expression> operands, Scope scope) {
    OdeFile.Entry entry = ode.find(function);
    if (entry != null && entry.kind() == OdeFile.Kind.FUNCTION) {
      return new Expression.Call(scope.naming().apply(entry), operands, 0);
    }
    if (function.equals("del_shft")) {
      return new Expression.Call("delay", operands, 0);
    }
    if (!FUNCTIONS.contains(function)) {
      throw new ExpressionException(
          call.offset(),
          "unknown function '"
              + Names.shortened(call.function())
              + "'. "
              + (entry != null
                  ? "To multiply, write * before the bracket."
                  : Names.suggestion(
                      function,
                      Stream.concat(
                              ode.all(OdeFile.Kind.FUNCTION).stream()
                                  .map(each -> each.name().text()),
                              FUNCTIONS.stream())
                          .toList())));
    }
    if (function.equals("mod")
        && operands.size() == 2
        && !(bodies.value(call.operands().get(1), hidden(scope), Translation::constantValue) > 0)) {
      return xppautMod(operands.get(0), operands.get(1), call);
    }
    return new Expression.Call(function, operands, 0);
  }

  /** XPPAUT adds the divisor to a negative remainder, even if the divisor is negative too. */
  private Expression xppautMod(Expression a, Expression b, Expression.Call call) {
    if (Stream.of(a, b).anyMatch(Translation::hasMod)) {
      throw new ExpressionException(
          Reason.UNSUPPORTED,
          call.offset(),
          "a mod within a mod needs divisors that are positive constants. Give the inner one a name"
              + " of its own.");
    }
    Expression zero = new Expression.Literal(0, 0);
    Expression bothNegative =
        new Expression.Chain(
            List.of(
                new Expression.Chain(List.of(b, zero), List.of(Operator.LESS), 0),
                new Expression.Chain(List.of(a, zero), List.of(Operator.LESS), 0)),
            List.of(Operator.AND),
            0);
    Expression twice =
        new Expression.Chain(List.of(new Expression.Literal(2, 0), b), List.of(Operator.TIMES), 0);
    return new Expression.Chain(
        List.of(
            new Expression.Call("mod", List.of(a, new Expression.Call("abs", List.of(b), 0)), 0),
            new Expression.Call("if", List.of(bothNegative, twice, zero), 0)),
        List.of(Operator.PLUS),
        0);
  }

  private static boolean hasMod(Expression expression) {
    Deque<Expression> open = new ArrayDeque<>(List.of(expression));
    while (!open.isEmpty()) {
      Expression next = open.pop();
      if (next instanceof Expression.Call call
          && call.function().equals("mod")
          && call.operands().get(call.operands().size() - 1) instanceof Expression.Call divisor
          && divisor.function().equals("abs")) {
        return true;
      }
      open.addAll(next.operands());
    }
    return false;
  }

  private Expression sum(Expression.Call call, Scope scope) {
    if (call.operands().size() != 3) {
      throw new ExpressionException(call.offset(), "write a sum as sum(0,9)of(...).");
    }
    long last = whole(call.operands().get(1), scope);
    List<Expression> terms = new ArrayList<>();
    for (long i = whole(call.operands().get(0), scope); i <= last; i++) {
      terms.add(
          rewrite(call.operands().get(2), new Scope(scope.formals(), scope.naming(), (double) i)));
    }
    return terms.isEmpty()
        ? new Expression.Literal(0, 0)
        : terms.size() == 1
            ? terms.get(0)
            : new Expression.Chain(terms, Collections.nCopies(terms.size() - 1, Operator.PLUS), 0);
  }

  private Expression shift(Expression.Call call, Scope scope) {
    OdeFile.Entry base =
        call.operands().size() == 2 && call.operands().get(0) instanceof Expression.Name name
            ? ode.find(name.text())
            : null;
    Integer position = base == null ? null : positions.get(base.order());
    if (base == null || position == null) {
      throw new ExpressionException(
          call.offset(),
          "write a shift as shift(x0,k), where x0 is a variable, a fixed quantity or a parameter.");
    }
    List<OdeFile.Entry> array =
        base.kind() == OdeFile.Kind.VARIABLE || base.kind() == OdeFile.Kind.FIXED
            ? states
            : constants;
    long index = position + whole(call.operands().get(1), scope);
    if (index < 0 || index >= array.size()) {
      throw new ExpressionException(
          call.offset(),
          "this shift reaches "
              + (index - position)
              + " places from "
              + base.name().text()
              + ", where nothing is declared. Check its limits.");
    }
    return new Expression.Name(scope.naming().apply(array.get((int) index)), 0);
  }

  private long whole(Expression expression, Scope scope) {
    double value =
        bodies.value(
            expression,
            hidden(scope),
            entry -> {
              if (entry.kind() == OdeFile.Kind.PARAMETER) {
                structural.add(entry.order());
              }
              return constantValue(entry);
            });
    if (!(Math.abs(value) < Integer.MAX_VALUE)) {
      throw new ExpressionException(
          Reason.UNSUPPORTED,
          expression.offset(),
          "the model uses a sum or shift whose reach is not a constant, which Saltus does not"
              + " support. Write it with numbers, or as an array.");
    }
    return (long) value;
  }

  private static double constantValue(OdeFile.Entry entry) {
    return entry.kind() == OdeFile.Kind.PARAMETER || entry.kind() == OdeFile.Kind.NUMBER
        ? entry.value()
        : Double.NaN;
  }

  /** The index of the sum, and no value for the formal arguments, which hide any other name. */
  private static Map<String, Double> hidden(Scope scope) {
    Map<String, Double> local = new HashMap<>(Map.of(SUM_INDEX, scope.index()));
    scope.formals().forEach(formal -> local.put(formal.toLowerCase(Locale.ROOT), Double.NaN));
    return local;
  }
}
