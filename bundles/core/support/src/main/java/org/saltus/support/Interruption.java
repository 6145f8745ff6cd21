package org.saltus.support;

import org.saltus.Reason;
import org.saltus.SaltusException;

/** Lets the user stop long work. */
public final class Interruption {
  private Interruption() {}

  /** Refuses as cancelled if this thread has been interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new SaltusException(Reason.CANCELLED, "Cancelled.");
    }
  }
}
