package org.saltus.equations;

import java.util.function.IntFunction;
import org.saltus.Reason;
import org.saltus.SaltusException;

/**
 * A name or expression from a file.
 *
 * @param value the text
 * @param places gives {@code file:line:column} for the offset of a character in the text
 */
public record Text(String value, IntFunction<String> places) {
  /** Text whose every character has the same place. */
  public static Text at(String place, String value) {
    return new Text(value, offset -> place);
  }

  /** The refusal of this text as bad input. */
  public SaltusException fault(String message) {
    return new SaltusException(Reason.INPUT, places.apply(0) + ": " + message);
  }
}
