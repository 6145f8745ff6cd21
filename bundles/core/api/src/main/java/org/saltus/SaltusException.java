package org.saltus;

/** A refusal. Its message is for the user: the cause, the place and what to try. */
public final class SaltusException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;

  /** A refusal for this reason. */
  public SaltusException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** The kind of refusal. */
  public Reason reason() {
    return reason;
  }
}
