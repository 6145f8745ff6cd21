package org.saltus.equations.syntax;

import org.saltus.Reason;
import org.saltus.support.Limits;

/** Counts the terms of one model, so that a huge one is refused before it fills the memory. */
public final class TermBudget {
  private int spent;

  /** Counts one more term, which stands at this offset. */
  public void spend(int offset) {
    if (++spent > Limits.TERMS) {
      throw new ExpressionException(
          Reason.LIMIT,
          offset,
          "the model has more than 1,000,000 terms once its functions and arrays are written out."
              + " Give repeated parts a name, or make the model smaller.");
    }
  }
}
