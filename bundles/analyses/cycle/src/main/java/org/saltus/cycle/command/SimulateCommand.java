package org.saltus.cycle.command;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Trajectory;
import org.saltus.document.Document;
import org.saltus.presentation.Showing;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;

/** A trajectory and its crossings. */
@Component(property = Command.NAME + "=simulate")
public final class SimulateCommand implements Command, Presenter {
  private static final Option TIME = Option.single("time", "T", "how long to follow it");

  @Override
  public Synopsis synopsis() {
    return new Synopsis(
        "MODEL --time T",
        "a trajectory and its crossings",
        "simulate glass --time 10",
        List.of(
            TIME,
            Option.SAMPLES,
            Option.VARIABLES,
            Option.SHOW,
            Option.FULL,
            Option.SET,
            Option.START,
            Option.PERIODIC,
            Option.TOLERANCE,
            Option.INTEGRATOR,
            Option.EFFORT));
  }

  @Override
  public Document run(Invocation run) {
    double time = run.arguments().required(TIME);
    Oscillator whole = run.whole();
    return present(run.view(), whole.outline(time, run.view().samples()));
  }

  /** Takes a Trajectory. */
  @Override
  public Document present(View view, Object... results) {
    Trajectory trajectory = (Trajectory) results[0];
    return new Viewed(
        view,
        each -> {
          TrajectoryDocument plain = new TrajectoryDocument(trajectory, each);
          return Showing.of(plain, plain, trajectory, each);
        });
  }
}
