package org.saltus.sweep.command;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Synopsis;
import org.saltus.document.Document;
import org.saltus.report.SweepDigest;
import org.saltus.support.Faults;
import org.saltus.sweep.Sweeper;

/** The shards of a sweep as one file. */
@Component(property = Command.NAME + "=merge")
public final class MergeCommand implements Command {
  private final Sweeper sweeper;

  /** The command with the services that it calls. */
  @Activate
  public MergeCommand(@Reference(policyOption = ReferencePolicyOption.GREEDY) Sweeper sweeper) {
    this.sweeper = sweeper;
  }

  @Override
  public Synopsis synopsis() {
    return new Synopsis(
        "FILE... --out FILE",
        "the shards of a sweep as one file",
        "merge part1.jsonl part2.jsonl --out all.jsonl",
        List.of(Option.VARIABLES, Option.OUT));
  }

  @Override
  public Document run(Invocation run) {
    run.arguments().require(Option.OUT);
    if (run.arguments().operands().isEmpty()) {
      throw Faults.usage("merge needs the files of the shards, as in: " + synopsis().example());
    }
    SweepDigest digest = sweeper.digest(run.view());
    long rows =
        sweeper.merge(
            run.arguments().operands().stream().map(run::path).toList(),
            SweepFiles.rows(run).orElse(null),
            SweepFiles.pictures(run).isEmpty() ? null : digest);
    return SweepFiles.finished(run, digest, rows);
  }
}
