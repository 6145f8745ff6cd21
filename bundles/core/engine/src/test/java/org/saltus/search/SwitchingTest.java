package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.search.Solved.solved;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;

/** Kinds of switching, choices of phase zero, and diagnoses. */
class SwitchingTest {
  @Test
  void thetaNeuronRotatesWithItsClosedFormPeriodAndResponse() {
    Solved response =
        solved(ode("th'=1-cos(th)+(1+cos(th))*0.25"), DEFAULTS.withAngle("th", "2*pi"));
    assertThat(response.cycle().period()).isCloseTo(2 * Math.PI, within(1e-9));
    assertThat(response.cycle().crossings()).isEmpty();
    assertThat(response.at(0)[0]).isCloseTo(1 / Math.PI, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3, 3})
  void angleThatTurnsEitherWayAtConstantSpeedHasACycle(double speed) {
    assertThat(period(ode("th'=" + speed, "@ fold=th,tor_per=6"))).isCloseTo(2, within(1e-13));
  }

  @Test
  void angleThatOnlySwingsHasPhaseZeroAtItsTurningPoint() {
    LimitCycle cycle =
        FINDER.find(ode("a'=w", "w'=-sin(a)+w*(cos(a)-0.9)", "@ fold=a", "init a=1"), DEFAULTS);
    assertThat(cycle.stateAt(0).variables()[1]).isCloseTo(0, within(1e-9));
  }

  @Test
  void rotationWithoutAnAngleEscapesAndIsToldWhatToDo() {
    assertThat(
            refusal(() -> FINDER.find(ode("a'=w", "w'=1.3-sin(a)-0.4*w"), DEFAULTS.withEffort(0.2)))
                .getMessage())
        .contains("escapes", "--periodic a=");
  }

  @Test
  void slidingOnTwoSurfacesAtOnceIsRefusedByName() {
    SaltusException refusal =
        refusal(
            () ->
                period(
                    ode(
                        "x'=-sign(x)+0.2*z",
                        "y'=-sign(y)+0.3*sign(x)*sign(y)",
                        "z'=w",
                        "w'=-z+x+y+w*(1-z^2)",
                        "init x=1,y=2,z=1")));
    assertThat(refusal.reason()).isEqualTo(Reason.UNSUPPORTED);
    assertThat(refusal.getMessage()).contains("two surfaces at once");
  }

  @Test
  void idleVariablesAreSetAsideAndDoNotSpoilTheAnswer() {
    Solved response =
        solved(
            ode(
                "mu'=0",
                "x'=y",
                "y'=mu*(1-x^2)*y-x",
                "area'=x^2",
                "total'=area",
                "count'=0",
                "global 1 x {count=count+1}",
                "init x=2,mu=1"));
    assertThat(response.cycle().oscillator().model().declaration().variables())
        .containsExactly("x", "y");
    assertThat(String.join(" ", response.cycle().warnings()))
        .contains("mu:", "area", "total", "count");
    near(response.at(0.3), solved(model("van-der-pol")).at(0.3), 1e-8);
  }

  @Test
  void variableThatOnlyResetsFlipIsDiscreteState() {
    assertThat(
            period(ode("x'=s", "s'=0", "global 1 x-1 {s=-s}", "global -1 x+1 {s=-s}", "init s=2")))
        .isCloseTo(2, within(1e-13));
  }

  @Test
  void explicitTimeIsJudgedAfterTheParametersArePutIn() {
    Model model = ode("par amp=0", "x'=y", "y'=(1-x^2)*y-x+amp*sin(t)", "aux clock=t", "init x=2");
    assertThat(period(model)).isCloseTo(6.663286859, within(1e-8));
    assertThat(FINDER.find(model, DEFAULTS.withParameter("amp", 1)).period())
        .isEqualTo(2 * Math.PI);
  }

  @Test
  void otherStartsAreTriedOnlyIfTheUserGaveNone() {
    Model model = ode("x'=y", "y'=(1-x^2)*y-x");
    assertThat(FINDER.find(model, DEFAULTS).warnings())
        .singleElement()
        .asString()
        .contains("--start x=")
        .isEqualTo(FINDER.find(model, DEFAULTS).warnings().get(0));
    assertThat(refusal(() -> FINDER.find(model, DEFAULTS.withStart("x", 0))).getMessage())
        .contains("unstable equilibrium (0, 0)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "x'=1+x^2;UNBOUNDED",
        "x'=-1-sqrt(x+1);LEFT_DOMAIN",
        "x'=log(x-1);LEFT_DOMAIN",
        "x'=-sign(x-1);EQUILIBRIUM",
        "x'=y|y'=-x-y+min(1,max(-1,2*y))-0.59*sign(0.14*x+0.92*y)|init x=2.07,y=0.73;EQUILIBRIUM",
        "x'=y-0.52*sign(1.64*(x-5)+0.17*y-0.02)|y'=5-x-0.2*y|init x=3.36,y=0.51;EQUILIBRIUM",
        "x'=-x^3+0*x|init x=1;EQUILIBRIUM",
        "x'=y|y'=-sign(x)-0.5*sign(y)|init x=1;ZENO"
      })
  void trajectoryWithoutACycleGetsItsReason(String lines, Reason reason) {
    assertThat(refusal(() -> period(ode(lines.split("\\|")))).reason()).isEqualTo(reason);
  }

  @ParameterizedTest
  @CsvSource({"-3, 0.1", "-3, 0.6", "10, 0.03", "10, 0.25", "1000, 0.9", "0, 0.1"})
  void spiralOntoASurfaceIsNoCycleOnceItIsAsSmallAsTheErrors(double centre, double damping) {
    Model model =
        ode(
            "x'=v/sqrt(1+4*(x-c)^2)",
            "v'=-16*(x-c)/sqrt(1+4*(x-c)^2)-d*v-max(0,x-c)",
            "par c=" + centre + ",d=" + damping);
    assertThat(refusal(() -> FINDER.find(model, DEFAULTS.withStart("x", centre - 1))).reason())
        .isEqualTo(Reason.EQUILIBRIUM);
  }

  @Test
  void resetThatOnlyRoundingReachesMakesNoCycle() {
    Model model =
        ode(
            "x'=y",
            "y'=-x-0.2*y-0.83*sign(0.2*x+1.12*y)+0.16*tanh(1.11*y-0.11*x)",
            "global 1 0.57*x+0.74*y {y=1.14*y+1.56}",
            "init x=0.76,y=1.37");
    assertThat(refusal(() -> period(model)).reason()).isIn(Reason.GRAZING, Reason.EQUILIBRIUM);
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, 50, 80})
  void mildlyStiffVariableIsAccurateBetweenSteps(double rate) {
    Model model =
        ode("x'=x*(1-x^2-y^2)-y", "y'=y*(1-x^2-y^2)+x", "z'=x-" + rate + "*(z-5)", "init x=1,z=5");
    LimitCycle cycle = FINDER.find(model, DEFAULTS);
    for (double phase = 0; phase < 1; phase += 0.001) {
      double[] x = cycle.stateAt(phase).variables();
      assertThat(x[2]).isCloseTo(5 + (rate * x[0] + x[1]) / (rate * rate + 1), within(2e-10));
    }
  }

  @Test
  void defaultPhaseZeroEndsTheLongestStretchWithoutAReset() {
    LimitCycle burst = FINDER.find(model("cases/burster.ode"), DEFAULTS);
    assertThat(burst.crossings().get(0).time()).isZero();
    assertThat(burst.crossings().get(4).time()).isLessThan(burst.period() / 2);
  }

  @Test
  void ofEqualMaximaTheLargestStateIsPhaseZero() {
    near(
        FINDER.find(model("cases/octagon-products.ode"), DEFAULTS).stateAt(0).variables(),
        new double[] {1 + Math.sqrt(2), 1},
        1e-13);
  }

  @ParameterizedTest
  @CsvSource({"v - 1,0", "v,0", "v - 0.5,0.5"})
  void phaseZeroMayBeAtOrBetweenResets(String zero, double v) {
    assertThat(
            FINDER.find(model("adaptive-lif"), DEFAULTS.withZero(zero)).stateAt(0).variables()[0])
        .isCloseTo(v, within(1e-12));
  }

  @Test
  void phaseZeroThatNeverHoldsIsAUsageError() {
    assertThat(refusal(() -> FINDER.find(model("glass"), DEFAULTS.withZero("x - 100"))).reason())
        .isEqualTo(Reason.USAGE);
  }

  @Test
  void interruptedWorkIsCancelled() {
    Model model = model("cases/lorenz.ode");
    Thread.currentThread().interrupt();
    try {
      assertThat(refusal(() -> period(model)).reason()).isEqualTo(Reason.CANCELLED);
    } finally {
      Thread.interrupted();
    }
  }
}
