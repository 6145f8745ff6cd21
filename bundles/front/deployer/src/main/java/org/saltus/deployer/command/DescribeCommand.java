package org.saltus.deployer.command;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.report.View;

/** A model as it is understood. */
@Component(property = Command.NAME + "=describe")
public final class DescribeCommand implements Command, Presenter {

  @Override
  public Synopsis synopsis() {
    return new Synopsis(
        "MODEL",
        "a model's equations and switching surfaces, as understood",
        "describe glass",
        List.of(
            Option.SET,
            Option.START,
            Option.PERIODIC,
            Option.FREEZE,
            Option.DURING,
            Option.FORCING));
  }

  @Override
  public Document run(Invocation run) {
    return present(View.defaults(), run.oscillator());
  }

  /** Takes an Oscillator. */
  @Override
  public Document present(View view, Object... results) {
    return new ModelDocument((Oscillator) results[0]);
  }
}
