package org.saltus.equations.syntax;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.saltus.support.Names;
import org.saltus.support.Numbers;

/** Reads the words and symbols of one expression. */
final class Tokens {
  private final String text;
  private final Dialect dialect;
  private int position;

  Tokens(String text, Dialect dialect) {
    this.text = text;
    this.dialect = dialect;
  }

  /** The offset of the next token. */
  int offset() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    return position;
  }

  void rewind(int offset) {
    position = offset;
  }

  boolean atEnd() {
    return offset() == text.length();
  }

  /** Consumes this symbol or whole word, if it comes next. */
  boolean take(String symbol) {
    int end = offset() + symbol.length();
    boolean cutsWord = Character.isLetter(symbol.charAt(0)) && continuesName(charAt(end));
    if (cutsWord || !text.regionMatches(true, position, symbol, 0, symbol.length())) {
      return false;
    }
    position = end;
    return true;
  }

  /** Consumes the operator between two operands, if one comes next. */
  @Nullable Operator infix() {
    if (take("**")) {
      return Operator.POWER;
    }
    if (take("&&") || take("&")) {
      return Operator.AND;
    }
    if (take("||") || take("|")) {
      return Operator.OR;
    }
    char next = charAt(offset());
    if (next == ')' || next == ',' || next == 0) {
      return null;
    }
    for (Operator operator : Operator.values()) {
      if (operator != Operator.NOT
          && operator != Operator.NEGATE
          && take(operator.symbol(dialect))) {
        return operator;
      }
    }
    return null;
  }

  boolean atNumber() {
    return isDigit(offset()) || (charAt(position) == '.' && isDigit(position + 1));
  }

  double number() {
    int start = offset();
    while (isDigit(position) || charAt(position) == '.') {
      position++;
    }
    if (Character.toLowerCase(charAt(position)) == 'e') {
      int digits = position + (charAt(position + 1) == '+' || charAt(position + 1) == '-' ? 2 : 1);
      if (isDigit(digits)) {
        position = digits;
        while (isDigit(position)) {
          position++;
        }
      }
    }
    String digits = text.substring(start, position);
    return Numbers.parse(digits)
        .orElseThrow(
            () ->
                new ExpressionException(
                    start,
                    "'"
                        + Names.shortened(digits)
                        + "' is not a number that Saltus can hold. Write it like 1.5 or 2e-3."));
  }

  boolean atName() {
    return Character.isLetter(charAt(offset())) || charAt(position) == '_';
  }

  /** A name, which may be qualified, as other.x is. XPPAUT's index of a sum, i', is one too. */
  String name() {
    int start = offset();
    while (continuesName(charAt(position))
        || (charAt(position) == '.' && Character.isLetter(charAt(position + 1)))) {
      position++;
    }
    if (dialect == Dialect.XPPAUT && charAt(position) == '\'') {
      position++;
    }
    return text.substring(start, position);
  }

  /** The fault of finding the next token where {@code expected} should be. */
  ExpressionException unexpected(String expected) {
    int at = offset();
    if (atEnd()) {
      return new ExpressionException(
          at, "the expression ends where " + expected + " should follow.");
    }
    if (text.charAt(at) == ',' && isDigit(at - 1) && isDigit(at + 1)) {
      return new ExpressionException(
          at, "this looks like a decimal comma. Write a point, as in 1.5.");
    }
    if (text.charAt(at) == '=') {
      return new ExpressionException(at, "unexpected '='. To compare, write '=='.");
    }
    int symbol = text.codePointAt(at);
    String found =
        atName()
            ? "'" + Names.shortened(name()) + "'"
            : symbol > ' ' && symbol < 127
                ? "'" + (char) symbol + "'"
                : String.format(Locale.ROOT, "the character U+%04X", symbol);
    return new ExpressionException(at, "expected " + expected + ", but found " + found + ".");
  }

  private char charAt(int index) {
    return index >= 0 && index < text.length() ? text.charAt(index) : 0;
  }

  private boolean isDigit(int index) {
    return charAt(index) >= '0' && charAt(index) <= '9';
  }

  private static boolean continuesName(char c) {
    return Character.isLetterOrDigit(c) || c == '_';
  }
}
