package org.saltus.deployer;

import java.util.function.Predicate;

/**
 * The models of bundles, where they are read only when they are asked for. That is so for one
 * command with only the built-in bundles, whose files have the names of their models.
 */
public interface DeferredModels {
  /** Makes services of the files whose names, without folder or extension, pass a test. */
  void publish(Predicate<String> wanted);
}
