package org.saltus.shell;

import org.jspecify.annotations.Nullable;
import org.saltus.cycle.LimitCycle;
import org.saltus.report.Report;

/**
 * What a command has found.
 *
 * @param report the report
 * @param cycle the cycle that it is about, for a later command to use, if it is about one
 * @param done what of its output the command has seen to itself
 */
record Answer(Report report, @Nullable LimitCycle cycle, Done done) {
  /** Parts of the output. */
  enum Done {
    NOTHING,
    FILES,
    FILES_AND_PRINTING
  }

  Answer(Report report, @Nullable LimitCycle cycle) {
    this(report, cycle, Done.NOTHING);
  }

  Answer(Report report) {
    this(report, null);
  }
}
