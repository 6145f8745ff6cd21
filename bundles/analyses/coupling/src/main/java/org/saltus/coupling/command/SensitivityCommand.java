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
import org.saltus.coupling.Sensitivity;
import org.saltus.coupling.ShapeResponse;
import org.saltus.coupling.analyzer.CycleShape;
import org.saltus.coupling.analyzer.PeriodSensitivity;
import org.saltus.cycle.LimitCycle;
import org.saltus.document.Document;
import org.saltus.iprc.PhaseAnalyzer;
import org.saltus.model.FormulaCompiler;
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
  private final FormulaCompiler compiler;

  /** The command with the services that it calls. */
  @Activate
  public SensitivityCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) PhaseAnalyzer phases,
      @Reference(policyOption = ReferencePolicyOption.GREEDY) FormulaCompiler compiler) {
    this.phases = phases;
    this.compiler = compiler;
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
    Optional<String> parameter = run.arguments().text(SHAPE);
    // The forcing sets the period of a forced cycle, so only its shape is worth asking for.
    LimitCycle cycle = parameter.isPresent() ? run.cycle() : Forcing.freeCycle(run);
    Optional<ShapeResponse> shape = parameter.map(name -> new CycleShape(cycle, name, compiler));
    Sensitivity sensitivity = new PeriodSensitivity(cycle, () -> phases.response(cycle));
    return new Viewed(
        run.view(),
        view -> {
          SensitivityDocument period = new SensitivityDocument(sensitivity, cycle, view);
          return shape
              .<Document>map(found -> new ShapeDocument(period, found, cycle, view))
              .orElse(period);
        });
  }

  /** Takes a Sensitivity. */
  @Override
  public Document present(View view, Object... results) {
    Sensitivity sensitivity = (Sensitivity) results[0];
    return new Viewed(
        view, each -> new SensitivityDocument(sensitivity, sensitivity.response().cycle(), each));
  }
}
