package org.saltus.equations.syntax;

import java.util.function.IntFunction;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** A fault at one character of an expression. Whoever knows the file turns it into a refusal. */
public final class ExpressionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int offset;
  private final Reason reason;

  /** A fault of the input. */
  public ExpressionException(int offset, String message) {
    this(Reason.INPUT, offset, message);
  }

  /** A fault of any kind. */
  public ExpressionException(Reason reason, int offset, String message) {
    super(message, null, false, false);
    this.reason = reason;
    this.offset = offset;
  }

  /** The refusal, with the place that {@code places} gives for the character. */
  public SaltusException located(IntFunction<String> places) {
    return new SaltusException(reason, places.apply(offset) + ": " + getMessage());
  }
}
