package org.saltus.iprc.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.PHASES;
import static org.saltus.testing.Workbench.flat;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;
import static org.saltus.testing.Workbench.response;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.cycle.State;
import org.saltus.iprc.DirectCheck;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;
import org.saltus.numerics.Phases;
import org.saltus.numerics.Vectors;

/** Kicks on models that forget them slowly, or whose variables get very small. */
class DirectCheckTest {
  /**
   * The unit circle at the frequency 1, whose phase is its angle less the logarithm of its radius.
   */
  private static final String CIRCLE = "q=x^2+y^2\nx'=x-2*y-(x-y)*q\ny'=y+2*x-(y+x)*q\ninit x=1";

  /** Twelve filters in a row, with one multiplier of 0.73. The last has a range of 2e-16. */
  private static final String FOLLOWERS = "u0'=0.05*(x-u0)\nu[1..11]'=0.05*(u[j-1]-u[j])";

  private static Model predatorPrey(double capacity) {
    return ode("x'=x*(1-x/" + capacity + "-y/(1+x))", "y'=y*(x/(1+x)-0.3)", "init x=1,y=1");
  }

  /** The same in the logarithms of the populations, where nothing is small. */
  private static Model inLogarithms(double capacity) {
    return ode("a'=1-exp(a)/" + capacity + "-exp(b)/(1+exp(a))", "b'=exp(a)/(1+exp(a))-0.3");
  }

  private static State at(double... x) {
    return State.of(x, new double[0]);
  }

  private static double[] circleResponse(double phase, int variables) {
    double cos = Math.cos(2 * Math.PI * phase);
    double sin = Math.sin(2 * Math.PI * phase);
    return Arrays.copyOf(
        Vectors.times(0.5 / Math.PI, new double[] {-sin - cos, cos - sin}), variables);
  }

  @Test
  void slowFollowersOfTinyRangeLeaveTheClosedForm() {
    DirectCheck check = PHASES.check(response(ode(CIRCLE, FOLLOWERS)), 4);
    assertThat(check.directions()).isEmpty();
    assertThat(check.error()).isLessThan(1e-6);
    for (int k = 0; k < 4; k++) {
      near(check.measured().toArray()[k], circleResponse(k / 4.0, 14), 1e-6);
    }
  }

  @Test
  void slowFollowersLeaveTheSlopesInRandomDirections() {
    DirectCheck check =
        PHASES.check(response(ode(CIRCLE, FOLLOWERS), DEFAULTS.withEffort(0.02)), 4);
    assertThat(check.directions()).isPresent();
    assertThat(check.error()).isBetween(1e-14, 1e-6);
  }

  @Test
  void stateWithDisplacedFollowersHasThePhaseOfItsOscillator() {
    double[] x = new double[14];
    Arrays.fill(x, 0.1);
    x[0] = 1.2;
    x[1] = 0;
    assertThat(PHASES.phaseOf(response(ode(CIRCLE, FOLLOWERS)), at(x)))
        .isCloseTo(1 - Math.log(1.2) / (2 * Math.PI), within(1e-8));
  }

  @Test
  void storeThatTakesAMillionLapsHasItsResponse() {
    // A kick to c changes the frequency by as much for the time 1e7.
    DirectCheck check =
        PHASES.check(
            response(
                ode(
                    "r=1-x^2-y^2",
                    "x'=x*r-c*y",
                    "y'=y*r+c*x",
                    "c'=1e-7*(2*x^2-c)",
                    "init x=1,c=1")),
            4);
    assertThat(check.measured().toArray()[1][2])
        .isCloseTo(1e7 / (2 * Math.PI), withinPercentage(0.05));
  }

  @ParameterizedTest
  @ValueSource(doubles = {17, 40})
  void populationsInDeepDipsHaveTheResponseOfTheirLogarithms(double capacity) {
    PhaseResponse response = response(predatorPrey(capacity));
    PhaseResponse logarithmic = response(inLogarithms(capacity));
    DirectCheck check = PHASES.check(response, 4);
    assertThat(check.error()).isLessThan(1e-5);
    assertThat(Vectors.largest(flat(check.measured()))).isGreaterThan(1e19);
    for (int k = 0; k < 4; k++) {
      double[] x = response.cycle().stateAt(check.phases()[k]).variables();
      double phase = PHASES.phaseOf(logarithmic, at(Math.log(x[0]), Math.log(x[1])));
      near(Vectors.product(check.measured().toArray()[k], x), logarithmic.at(phase), 1e-4);
    }
  }

  @Test
  void populationsInDeepDipsSurviveKicksInRandomDirections() {
    Model model =
        ode("x'=x*(1-x/40-y/(1+x))", "y'=y*(x/(1+x)-0.3)", "u'=0.01*(x-u)", "init x=1,y=1");
    DirectCheck check = PHASES.check(response(model, DEFAULTS.withEffort(0.01)), 4);
    assertThat(check.directions()).isPresent();
    assertThat(check.error()).isBetween(1e-14, 1e-5);
  }

  @Test
  void stateThatIsNearADipOnlyByTheRangesHasThePhaseOfItsLogarithms() {
    // The cycle passes (18.4, 1.7e-17).
    PhaseResponse response = response(predatorPrey(40));
    PhaseResponse logarithmic = response(inLogarithms(40));
    double lead = PHASES.phaseOf(response, at(18.4, 1e-12)) - PHASES.phaseOf(response, at(1, 1));
    double expected =
        PHASES.phaseOf(logarithmic, at(Math.log(18.4), Math.log(1e-12)))
            - PHASES.phaseOf(logarithmic, at(0, 0));
    assertThat(Phases.apart(lead, expected)).isLessThan(1e-7);
  }

  @Test
  void responseBelowTheNoiseOfKicksIsRefusedAndNotCalledWrong() {
    // Within one lap, what the store forgets of a kick is near its rounding.
    PhaseResponse response =
        response(ode("v'=c", "c'=1e-9*(1-c)", "global 1 v-1 {v=0}", "init c=1"));
    assertThat(refusal(() -> PHASES.check(response, 4))).hasMessageContaining("cannot measure");
  }
}
