package org.saltus.equations.syntax;

import java.util.List;
import org.saltus.support.Numbers;

/** Writes an expression in a dialect, with the brackets that its meaning needs there. */
public final class Printer {
  private static final int ATOM = 100;

  private final Dialect dialect;
  private final StringBuilder out = new StringBuilder();

  private Printer(Dialect dialect) {
    this.dialect = dialect;
  }

  /** The expression as text. */
  public static String print(Expression expression, Dialect dialect) {
    Printer printer = new Printer(dialect);
    printer.write(expression, 0);
    return printer.out.toString();
  }

  /** Writes it in brackets if it binds less tightly than {@code needed}. */
  private void write(Expression expression, int needed) {
    boolean bracketed = precedence(expression) < needed;
    out.append(bracketed ? "(" : "");
    if (expression instanceof Expression.Literal literal) {
      out.append(Numbers.exact(literal.value()));
    } else if (expression instanceof Expression.Name name) {
      out.append(name.text());
    } else if (expression instanceof Expression.Call call) {
      call(call);
    } else if (expression instanceof Expression.Prefix prefix) {
      boolean negation = prefix.operator() == Operator.NOT;
      out.append(!negation ? "-" : dialect == Dialect.STANDARD ? "not " : "not");
      write(
          prefix.operand(),
          negation && dialect == Dialect.XPPAUT ? ATOM + 1 : Operator.POWER.precedence(dialect));
    } else {
      chain((Expression.Chain) expression);
    }
    out.append(bracketed ? ")" : "");
  }

  private void call(Expression.Call call) {
    boolean clauses = dialect == Dialect.XPPAUT && call.function().equals("if");
    out.append(call.function()).append('(');
    for (int i = 0; i < call.operands().size(); i++) {
      if (i > 0) {
        out.append(
            clauses ? (i == 1 ? ")then(" : ")else(") : dialect == Dialect.STANDARD ? ", " : ",");
      }
      write(call.operands().get(i), 0);
    }
    out.append(')');
  }

  private void chain(Expression.Chain chain) {
    List<Operator> operators = chain.operators();
    for (int i = 1; i < operators.size(); i++) {
      out.append(closesBefore(operators, i) ? "(" : "");
    }
    Expression first = chain.operands().get(0);
    // XPPAUT takes a minus sign only at the start of a bracket, where it binds loosely.
    write(
        first,
        isNegative(first) && dialect == Dialect.XPPAUT && operators.size() > 1
            ? ATOM
            : neededOnLeft(operators.get(0)));
    for (int i = 0; i < operators.size(); i++) {
      Operator operator = operators.get(i);
      out.append(i > 0 && closesBefore(operators, i) ? ")" : "");
      String gap = dialect == Dialect.STANDARD && operator != Operator.POWER ? " " : "";
      out.append(gap).append(operator.symbol(dialect)).append(gap);
      write(
          chain.operands().get(i + 1),
          dialect == Dialect.XPPAUT && startsNegative(chain.operands().get(i + 1))
              ? ATOM
              : operator.precedence(dialect) + 1);
    }
  }

  private boolean closesBefore(List<Operator> operators, int index) {
    return operators.get(index - 1).precedence(dialect) < neededOnLeft(operators.get(index));
  }

  private int neededOnLeft(Operator operator) {
    return operator.precedence(dialect)
        + (operator == Operator.POWER || operator.compares() ? 1 : 0);
  }

  private int precedence(Expression expression) {
    if (expression instanceof Expression.Chain chain) {
      return chain.operators().get(chain.operators().size() - 1).precedence(dialect);
    }
    if (expression instanceof Expression.Prefix prefix) {
      return prefix.operator().precedence(dialect);
    }
    return isNegative(expression) ? Operator.NEGATE.precedence(dialect) : ATOM;
  }

  private static boolean startsNegative(Expression expression) {
    Expression first = expression;
    while (first instanceof Expression.Chain chain) {
      first = chain.operands().get(0);
    }
    return isNegative(first);
  }

  private static boolean isNegative(Expression expression) {
    return expression instanceof Expression.Prefix
        || (expression instanceof Expression.Literal literal && literal.value() < 0);
  }
}
