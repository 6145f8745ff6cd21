package org.saltus.coupling.command;

import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Option;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.coupling.CouplingAnalyzer;
import org.saltus.coupling.Sensitivity;
import org.saltus.coupling.ShapeResponse;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.iprc.PhaseResponse;
import org.saltus.presentation.Viewed;
import org.saltus.report.View;
import org.saltus.support.Forcing;

/** The sensitivity of the period. */
@Component(property = Command.NAME + "=sensitivity")
public final class SensitivityCommand implements Command, Presenter {
  private static final Option SHAPE =
      Option.single(
              "shape",
              "NAME",
              "also how the cycle, and each stretch of it, changes with this parameter")
          .offering(model -> model.parameters().keySet().stream());

  private final PhaseAnalyzer phases;
  private final CouplingAnalyzer analyzer;

  /** The command with the services that it calls. */
  @Activate
  public SensitivityCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) CouplingAnalyzer analyzer) {
    this.phases = phases;
    this.analyzer = analyzer;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL",
        "how the period depends on each parameter",
        "sensitivity aplysia",
        SHAPE,
        Option.SAMPLES,
        Option.VARIABLES,
        Option.FULL);
  }

  @Override
  public Document run(Invocation run) {
    PhaseResponse response = phases.response(Forcing.freeCycle(run));
    Optional<ShapeResponse> shape =
        run.arguments().text(SHAPE).map(name -> analyzer.shape(response, name));
    Sensitivity sensitivity = analyzer.sensitivity(response);
    return shape.isEmpty()
        ? present(run.view(), sensitivity)
        : new Viewed(run.view(), view -> new ShapeDocument(sensitivity, shape.orElseThrow(), view));
  }

  /** Takes a Sensitivity. */
  @Override
  public Document present(View view, Object... results) {
    return new Viewed(view, each -> new SensitivityDocument((Sensitivity) results[0], each));
  }
}
