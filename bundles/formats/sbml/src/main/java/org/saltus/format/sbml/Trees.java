package org.saltus.format.sbml;

import java.util.Collections;
import java.util.List;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Operator;

/** Short ways to build expressions. */
final class Trees {
  static final Expression ZERO = number(0);
  static final Expression ONE = number(1);

  private Trees() {}

  /** A number. One that is not finite is a quotient, since no model file can spell it. */
  static Expression number(double value) {
    return Double.isFinite(value)
        ? new Expression.Literal(value, 0)
        : join(Operator.OVER, number(Double.isNaN(value) ? 0 : Math.signum(value)), number(0));
  }

  static Expression name(String text) {
    return new Expression.Name(text, 0);
  }

  static Expression call(String function, Expression... operands) {
    return new Expression.Call(function, List.of(operands), 0);
  }

  static Expression not(Expression operand) {
    return new Expression.Prefix(Operator.NOT, operand, 0);
  }

  static Expression negated(Expression operand) {
    return new Expression.Prefix(Operator.NEGATE, operand, 0);
  }

  static Expression join(Operator operator, Expression left, Expression right) {
    return chain(operator, List.of(left, right), ZERO);
  }

  /** The operands with an operator between them; {@code empty} if there are none. */
  static Expression chain(Operator operator, List<Expression> operands, Expression empty) {
    return operands.isEmpty()
        ? empty
        : operands.size() == 1
            ? operands.get(0)
            : new Expression.Chain(operands, Collections.nCopies(operands.size() - 1, operator), 0);
  }

  /** A product, without a factor of 1. */
  static Expression times(Expression left, Expression right) {
    return left.equals(ONE) ? right : right.equals(ONE) ? left : join(Operator.TIMES, left, right);
  }

  /** A quotient, without a divisor of 1. */
  static Expression over(Expression left, Expression right) {
    return right.equals(ONE) ? left : join(Operator.OVER, left, right);
  }
}
