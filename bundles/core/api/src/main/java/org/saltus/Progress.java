package org.saltus;

import org.osgi.annotation.versioning.ConsumerType;

/** Hears how long work is going. To stop the work, interrupt its thread. */
@ConsumerType
@FunctionalInterface
public interface Progress {
  /** Hears nothing. */
  Progress SILENT = (task, fraction) -> {};

  /** Reports that {@code fraction}, from 0 to 1, of {@code task} is done; NaN if unknown. */
  void report(String task, double fraction);
}
