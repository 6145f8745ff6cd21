package org.saltus.cycle.command;

import org.osgi.service.component.annotations.Component;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Document;
import org.saltus.presentation.CycleDocument;
import org.saltus.presentation.Showing;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;

/** The limit cycle. */
@Component(property = Command.NAME + "=cycle")
public final class CycleCommand implements Command, Presenter {

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL",
        "the limit cycle: its period, crossings and Floquet multipliers",
        "cycle iris --set a=0.1",
        Option.SAMPLES,
        Option.NORMALIZE,
        Option.VARIABLES,
        Option.SHOW,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    return present(run.view(), run.cycle());
  }

  /** Takes a LimitCycle. */
  @Override
  public Document present(View view, Object... results) {
    LimitCycle cycle = (LimitCycle) results[0];
    return new Viewed(
        view,
        each -> {
          CycleDocument plain = new CycleDocument(cycle, each);
          return Showing.of(plain, plain, cycle, each);
        });
  }
}
