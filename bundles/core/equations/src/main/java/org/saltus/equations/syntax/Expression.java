package org.saltus.equations.syntax;

import java.util.List;

/** An expression as it was written. Offsets count characters of its text. */
public sealed interface Expression {
  /** Where it begins. */
  int offset();

  /** The expressions directly inside it. */
  default List<Expression> operands() {
    return List.of();
  }

  /** A number. */
  record Literal(double value, int offset) implements Expression {}

  /** A name. */
  record Name(String text, int offset) implements Expression {}

  /** A function applied to its operands. A conditional is a call of {@code if}. */
  record Call(String function, List<Expression> operands, int offset) implements Expression {}

  /** A sign or a negation before an operand. */
  record Prefix(Operator operator, Expression operand, int offset) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(operand);
    }
  }

  /** Operators applied from left to right. It is flat, so that a long sum is not a deep tree. */
  record Chain(List<Expression> operands, List<Operator> operators, int offset)
      implements Expression {}
}
