package org.saltus.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.COMPILER;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.model.Model;
import org.saltus.model.Validator;

class ModelValidatorTest {
  private static List<Validator.Finding> findings(Model model) {
    return new ModelValidator(SIMULATOR, FINDER, COMPILER).validate(model, DEFAULTS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"glass", "aplysia", "izhikevich", "stick-slip"})
  void builtInModelHasNoFault(String name) {
    assertThat(findings(model(name)))
        .isNotEmpty()
        .noneMatch(finding -> finding.verdict() == Validator.Verdict.FAULT);
  }

  @Test
  void gapBesideTheCycleIsFound() {
    assertThat(
            findings(
                json(
                    "{'start': {'x': 1, 'y': 0}, 'regions': [{'name': 'disc', 'where': 'x^2 + y^2 <"
                        + " 1.01', 'equations': {'x': 'x*(1-x^2-y^2)-y', 'y':"
                        + " 'y*(1-x^2-y^2)+x'}}]}")))
        .anyMatch(
            finding -> finding.check().equals("gaps") && finding.verdict() != Validator.Verdict.OK);
  }

  @Test
  void modelWithNoCycleIsToldSo() {
    assertThat(findings(ode("x'=-x", "init x=1")))
        .anyMatch(
            finding -> finding.check().equals("cycle") && finding.detail().contains("settles"));
  }
}
