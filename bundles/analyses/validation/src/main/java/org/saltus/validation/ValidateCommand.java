package org.saltus.validation;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.saltus.command.Command;
import org.saltus.command.Invocation;
import org.saltus.command.Presenter;
import org.saltus.command.Synopsis;
import org.saltus.cycle.Oscillator;
import org.saltus.document.Document;
import org.saltus.model.Validator;
import org.saltus.presentation.Subject;
import org.saltus.report.View;

/** Whether a model is sound. */
@Component(property = Command.NAME + "=validate")
public final class ValidateCommand implements Command, Presenter {
  private final Validator validator;

  /** The command with the services that it calls. */
  @Activate
  public ValidateCommand(
      @Reference(policyOption = ReferencePolicyOption.GREEDY) Validator validator) {
    this.validator = validator;
  }

  @Override
  public Synopsis synopsis() {
    return Synopsis.onCycle(
        "MODEL", "whether a model's derivatives and regions are sound", "validate aplysia");
  }

  @Override
  public Document run(Invocation run) {
    return present(
        View.defaults(), run.oscillator(), validator.validate(run.model(), run.settings()));
  }

  /** Takes an Oscillator and a list of findings. */
  @Override
  public Document present(View view, Object... results) {
    return new ValidationDocument(
        new Subject((Oscillator) results[0], view),
        ((List<?>) results[1]).stream().map(Validator.Finding.class::cast).toList());
  }
}
