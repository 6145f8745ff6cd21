package org.saltus.equations.syntax;

/** The operators, with how tightly each binds in each dialect. */
public enum Operator {
  OR("or", 1, "|", 5),
  AND("and", 2, "&", 6),
  NOT("not", 3, "not", 7),
  AT_MOST("<=", 4, "<=", 8),
  AT_LEAST(">=", 4, ">=", 8),
  LESS("<", 4, "<", 8),
  GREATER(">", 4, ">", 8),
  EQUAL("==", 4, "==", 8),
  UNEQUAL("!=", 4, "!=", 8),
  PLUS("+", 5, "+", 5),
  MINUS("-", 5, "-", 5),
  TIMES("*", 6, "*", 6),
  OVER("/", 6, "/", 6),
  NEGATE("-", 7, "-", 7),
  POWER("^", 8, "^", 8);

  private final String standardSymbol;
  private final int standardPrecedence;
  private final String xppautSymbol;
  private final int xppautPrecedence;

  Operator(
      String standardSymbol, int standardPrecedence, String xppautSymbol, int xppautPrecedence) {
    this.standardSymbol = standardSymbol;
    this.standardPrecedence = standardPrecedence;
    this.xppautSymbol = xppautSymbol;
    this.xppautPrecedence = xppautPrecedence;
  }

  String symbol(Dialect dialect) {
    return dialect == Dialect.STANDARD ? standardSymbol : xppautSymbol;
  }

  int precedence(Dialect dialect) {
    return dialect == Dialect.STANDARD ? standardPrecedence : xppautPrecedence;
  }

  boolean compares() {
    return standardPrecedence == 4;
  }
}
