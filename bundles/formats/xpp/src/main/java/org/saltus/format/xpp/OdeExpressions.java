package org.saltus.format.xpp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.saltus.equations.syntax.Dialect;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Operator;
import org.saltus.equations.syntax.Parser;
import org.saltus.equations.syntax.Printer;
import org.saltus.equations.syntax.TermBudget;
import org.saltus.support.Names;

/** Rewrites Saltus's expressions with only the functions and operators that XPPAUT has. */
final class OdeExpressions {
  private final OdeNames names;
  private final Set<String> functions;

  /** Functions that the file must define for itself, by the name that they are given. */
  private final Map<String, String> helpers = new LinkedHashMap<>();

  private final Map<String, String> helperNames = new HashMap<>();

  OdeExpressions(OdeNames names, Set<String> functions) {
    this.names = names;
    this.functions = functions;
  }

  static Expression parse(String text) {
    return Parser.parse(text, Dialect.STANDARD, new TermBudget());
  }

  /** The lines that define the helper functions used so far. */
  List<String> helperLines() {
    return helpers.entrySet().stream().map(entry -> entry.getKey() + entry.getValue()).toList();
  }

  String text(String expression) {
    return text(expression, Map.of());
  }

  /** The expression, in a function whose formal arguments are spelt so. */
  String text(String expression, Map<String, String> formals) {
    return Printer.print(rewrite(parse(expression), formals), Dialect.XPPAUT);
  }

  private Expression rewrite(Expression expression, Map<String, String> formals) {
    List<Expression> operands = new ArrayList<>();
    for (Expression operand : expression.operands()) {
      operands.add(rewrite(operand, formals));
    }
    if (expression instanceof Expression.Name name) {
      boolean declared =
          !formals.containsKey(name.text())
              && names.declared(name.text()).filter(name.text()::equals).isPresent();
      return new Expression.Name(
          Names.match(name.text(), formals.keySet())
              .filter(formal -> !declared)
              .map(formals::get)
              .orElseGet(() -> names.of(name.text())),
          0);
    }
    if (expression instanceof Expression.Call call) {
      return call(call.function(), operands);
    }
    if (expression instanceof Expression.Prefix prefix) {
      return new Expression.Prefix(prefix.operator(), operands.get(0), 0);
    }
    if (expression instanceof Expression.Chain chain) {
      // XPPAUT cannot read !=. The operators before one in a chain make its left side.
      int k = chain.operators().lastIndexOf(Operator.UNEQUAL);
      if (k < 0) {
        return new Expression.Chain(operands, chain.operators(), 0);
      }
      List<Operator> left = new ArrayList<>(chain.operators().subList(0, k + 1));
      left.set(k, Operator.EQUAL);
      List<Expression> rest = new ArrayList<>(operands.subList(k + 1, operands.size()));
      rest.set(
          0,
          new Expression.Prefix(
              Operator.NOT, new Expression.Chain(operands.subList(0, k + 2), left, 0), 0));
      return rest.size() == 1
          ? rest.get(0)
          : new Expression.Chain(
              rest, chain.operators().subList(k + 1, chain.operators().size()), 0);
    }
    return expression;
  }

  private Expression call(String typed, List<Expression> operands) {
    if (names.declared(typed).filter(functions::contains).isPresent()) {
      return new Expression.Call(names.of(typed), operands, 0);
    }
    String function = typed.toLowerCase(Locale.ROOT);
    if (function.equals("min") || function.equals("max")) {
      return operands.stream()
          .reduce((a, b) -> new Expression.Call(function, List.of(a, b), 0))
          .orElseThrow();
    }
    return new Expression.Call(
        switch (function) {
          case "floor" -> "flr";
          case "ceil" -> helper(function, "(a)=-flr(-a)");
          case "pow" -> helper(function, "(a,b)=a^b");
          case "hypot" -> helper(function, "(a,b)=sqrt(a*a+b*b)");
          case "log2" -> helper(function, "(a)=ln(a)/ln(2)");
          case "log1p" -> helper(function, "(a)=ln(1+a)");
          case "asinh" ->
              helper(function, "(a)=if(a<0)then(-ln(sqrt(a*a+1)-a))else(ln(sqrt(a*a+1)+a))");
          case "factorial" -> helper(function, "(a)=exp(lgamma(a+1))");
          case "expm1" -> helper(function, "(a)=exp(a)-1");
          case "mod" ->
              operands.get(1) instanceof Expression.Literal
                  ? function
                  : helper("modulo", "(a,b)=a-b*flr(a/b)");
          default -> function;
        },
        operands,
        0);
  }

  private String helper(String like, String definition) {
    String name = helperNames.computeIfAbsent(like, names::fresh);
    helpers.put(name, definition);
    return name;
  }
}
