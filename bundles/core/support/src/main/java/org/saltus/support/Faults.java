package org.saltus.support;

import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;

/** Turns whatever was thrown into a refusal that a user can read. */
public final class Faults {
  private Faults() {}

  /** The refusal itself, or one that says what went wrong. */
  public static SaltusException refusal(Throwable fault) {
    if (fault instanceof SaltusException refusal) {
      return refusal;
    }
    if (fault instanceof OutOfMemoryError) {
      return new SaltusException(
          Reason.LIMIT,
          "Saltus ran out of memory. Give it more, as with SALTUS_JAVA_OPTIONS=-Xmx8g, or ask for"
              + " less.");
    }
    if (fault instanceof StackOverflowError) {
      return new SaltusException(
          Reason.LIMIT,
          "The model is nested too deeply. Give the inner parts of its expressions names of their"
              + " own.");
    }
    if (fault instanceof NoClassDefFoundError) {
      return new SaltusException(
          Reason.UNAVAILABLE,
          "A bundle left while it was in use (" + fault.getMessage() + "). Run the command again.");
    }
    StackTraceElement[] trace = fault.getStackTrace();
    return new SaltusException(
        Reason.INTERNAL,
        "A fault in Saltus, or in a bundle that extends it: "
            + fault
            + (trace.length == 0 ? "" : " in " + trace[0])
            + ". Please report it, with the model and the command.");
  }

  /** A message with no control characters, so that words from a file cannot steer the terminal. */
  public static String printable(@Nullable String message) {
    return String.valueOf(message).replaceAll("[\\p{Cc}&&[^\\n]]", " ");
  }

  /** The refusal of a bad option or name. */
  public static SaltusException usage(String message) {
    return new SaltusException(Reason.USAGE, message);
  }

  /** The service, or the refusal that names the bundle to start for it. */
  public static <S> S present(@Nullable S service, String what, String bundle) {
    if (service == null) {
      throw new SaltusException(
          Reason.UNAVAILABLE,
          "No "
              + what
              + " is running. Start the bundle org.saltus."
              + bundle
              + " and those that it needs.");
    }
    return service;
  }
}
