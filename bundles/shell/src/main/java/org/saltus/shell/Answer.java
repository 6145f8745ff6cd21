package org.saltus.shell;

import org.jspecify.annotations.Nullable;
import org.saltus.cycle.LimitCycle;
import org.saltus.report.Report;

/**
 * What a command has found.
 *
 * @param report the report
 * @param cycle the cycle that it is about, for a later command to use, if it is about one
 * @param wroteFiles whether the command has dealt with --out itself
 */
record Answer(Report report, @Nullable LimitCycle cycle, boolean wroteFiles) {
  Answer(Report report, @Nullable LimitCycle cycle) {
    this(report, cycle, false);
  }

  Answer(Report report) {
    this(report, null, false);
  }
}
