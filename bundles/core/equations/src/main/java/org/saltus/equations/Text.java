package org.saltus.equations;

import java.util.Optional;
import java.util.function.IntFunction;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.equations.syntax.Dialect;
import org.saltus.equations.syntax.Expression;
import org.saltus.equations.syntax.Printer;

/**
 * A name or expression from a file.
 *
 * @param value the text
 * @param places gives {@code file:line:column} for the offset of a character in the text
 * @param tree the expression that the text spells, if it need not be parsed
 */
public record Text(String value, IntFunction<String> places, Optional<Expression> tree) {
  /** Text that is still to be parsed. */
  public Text(String value, IntFunction<String> places) {
    this(value, places, Optional.empty());
  }

  /** An expression that a format has built. {@code places} is given the offsets of its nodes. */
  public static Text of(Expression tree, IntFunction<String> places) {
    return new Text(Printer.print(tree, Dialect.STANDARD), places, Optional.of(tree));
  }

  /** Text whose every character has the same place. */
  public static Text at(String place, String value) {
    return new Text(value, offset -> place);
  }

  /** The refusal of this text as bad input. */
  public SaltusException fault(String message) {
    return new SaltusException(Reason.INPUT, places.apply(0) + ": " + message);
  }
}
