package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.RestingModels.clamp;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.response;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.Perturbation;
import org.saltus.model.Model;

/**
 * Clamps, countdowns, diodes and flags, which hold the state on a surface; and events at one
 * instant.
 */
class RestingTest {

  private static final String CIRCLE = "p'=p*(1-p^2-q^2)-q\nq'=q*(1-p^2-q^2)+p+0.1*x\ninit p=1";

  static Stream<Model> otherRests() {
    return Stream.of(
        model("buck"),
        clamp(),
        ode(
            "x'=v",
            "v'=(1-stuck)*(0.5-x+0.05*v)",
            "stuck'=0",
            "global 1 v-0.2 {stuck=1}",
            "global -1 v-0.2 {stuck=0}",
            "global 1 x-1 {stuck=0}",
            "init v=-0.3"),
        ode(
            CIRCLE,
            "x'=v",
            "v'=if((x>=0.5)&(p>x))then(0)else(p-x-v)",
            "global 1 x-0.5 {v=0;x=0.5}"));
  }

  @ParameterizedTest
  @MethodSource({"org.saltus.testing.RestingModels#refractoryNeurons", "otherRests"})
  void kicksAgreeWithTheResponse(Model model) {
    assertThat(Perturbation.check(response(model), 12).error()).isLessThan(1e-5);
  }

  @Test
  void restOnCurvedSurfaceAgreesWithKicksAndWithTheStrictInequality() {
    PhaseResponse response = response(disc(">="));
    assertThat(Perturbation.check(response, 12).error()).isLessThan(1e-5);
    assertThat(period(disc(">"))).isCloseTo(response.cycle().period(), within(1e-10));
  }

  private static Model disc(String inequality) {
    return ode(
        CIRCLE,
        "out=x*(p+0.7-0.1*x)+y*(q-0.1*y)",
        "k=if(((x^2+y^2)" + inequality + "0.25)&(out>0))then(out/(x^2+y^2))else(0)",
        "x'=p+0.7-0.1*x-k*x",
        "y'=q-0.1*y-k*y");
  }
}
