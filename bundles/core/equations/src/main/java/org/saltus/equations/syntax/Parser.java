package org.saltus.equations.syntax;

import java.util.ArrayList;
import java.util.List;
import org.saltus.Reason;
import org.saltus.support.Limits;

/** Parses one expression by precedence climbing. */
public final class Parser {
  /** Signs and powers nest without brackets, so the descent has a limit of its own. */
  private static final int DEEPEST_DESCENT = 5 * Limits.NESTING + 8;

  private final Tokens tokens;
  private final Dialect dialect;
  private final TermBudget budget;
  private int brackets;
  private int descent;

  private Parser(String text, Dialect dialect, TermBudget budget) {
    this.tokens = new Tokens(text, dialect);
    this.dialect = dialect;
    this.budget = budget;
  }

  /** The expression that is the whole of this text. */
  public static Expression parse(String text, Dialect dialect, TermBudget budget) {
    Parser parser = new Parser(text, dialect, budget);
    Expression expression = parser.expression(0);
    if (!parser.tokens.atEnd()) {
      throw parser.tokens.unexpected("an operator such as * or +");
    }
    return expression;
  }

  /** Whether this text is a plain name. */
  public static boolean isName(String text) {
    return !text.isEmpty()
        && !Character.isDigit(text.charAt(0))
        && text.chars().allMatch(c -> Character.isLetterOrDigit(c) || c == '_');
  }

  /** The operands and operators that bind at least as tightly as {@code loosest}. */
  private Expression expression(int loosest) {
    if (++descent > DEEPEST_DESCENT) {
      throw tooDeep();
    }
    Expression first = operand();
    List<Expression> operands = new ArrayList<>(List.of(first));
    List<Operator> operators = new ArrayList<>();
    while (true) {
      int at = tokens.offset();
      Operator operator = tokens.infix();
      if (operator == null || operator.precedence(dialect) < loosest) {
        tokens.rewind(at);
        descent--;
        return operators.isEmpty()
            ? first
            : new Expression.Chain(List.copyOf(operands), List.copyOf(operators), first.offset());
      }
      boolean standard = dialect == Dialect.STANDARD;
      if (standard
          && operator.compares()
          && !operators.isEmpty()
          && operators.get(operators.size() - 1).compares()) {
        throw new ExpressionException(
            at, "two comparisons in a row. Join them with 'and', as in 0 < x and x < 1.");
      }
      operators.add(operator);
      operands.add(
          expression(
              standard && operator == Operator.POWER
                  ? operator.precedence(dialect)
                  : operator.precedence(dialect) + 1));
    }
  }

  private Expression operand() {
    int at = tokens.offset();
    budget.spend(at);
    if (tokens.take("-")) {
      return new Expression.Prefix(
          Operator.NEGATE, expression(Operator.NEGATE.precedence(dialect)), at);
    }
    if (tokens.take("+")) {
      return expression(Operator.NEGATE.precedence(dialect));
    }
    if (tokens.take("not")) {
      return new Expression.Prefix(Operator.NOT, expression(Operator.NOT.precedence(dialect)), at);
    }
    if (tokens.atNumber()) {
      return new Expression.Literal(tokens.number(), at);
    }
    if (tokens.take("(")) {
      return bracketed(false).get(0);
    }
    if (!tokens.atName()) {
      throw tokens.unexpected("a number, a name or '('");
    }
    String name = tokens.name();
    if (!tokens.take("(")) {
      return new Expression.Name(name, at);
    }
    List<Expression> operands = bracketed(true);
    if (dialect == Dialect.XPPAUT && name.equalsIgnoreCase("if")) {
      operands.add(clause("then"));
      operands.add(clause("else"));
    } else if (dialect == Dialect.XPPAUT && name.equalsIgnoreCase("sum")) {
      operands.add(clause("of"));
    }
    return new Expression.Call(name, List.copyOf(operands), at);
  }

  private Expression clause(String keyword) {
    if (!tokens.take(keyword) || !tokens.take("(")) {
      throw tokens.unexpected(keyword + "(...)");
    }
    return bracketed(false).get(0);
  }

  /** What stands between the bracket just taken and its partner. */
  private List<Expression> bracketed(boolean several) {
    if (++brackets > Limits.NESTING) {
      throw tooDeep();
    }
    List<Expression> inside = new ArrayList<>();
    do {
      inside.add(expression(0));
    } while (several && tokens.take(","));
    if (!tokens.take(")")) {
      throw tokens.unexpected("an operator or ')'");
    }
    brackets--;
    return inside;
  }

  private ExpressionException tooDeep() {
    return new ExpressionException(
        Reason.LIMIT,
        tokens.offset(),
        "the expression is nested more than 500 deep. Give its inner parts names of their own.");
  }
}
