package org.saltus.command;

import org.osgi.annotation.versioning.ConsumerType;
import org.saltus.document.Document;

/**
 * A command. Register it with the property {@link #NAME}. It may be run by several threads at once.
 */
@ConsumerType
public interface Command {
  /**
   * The service property that holds its name, so that only the command that is run need be loaded.
   */
  String NAME = "saltus.command";

  /** Its help and its options. */
  Synopsis synopsis();

  /** Does the work, or throws a {@link org.saltus.SaltusException} that says why not. */
  Document run(Invocation run);
}
