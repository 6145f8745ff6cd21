package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.Workbench.DEFAULTS;
import static org.saltus.Workbench.FINDER;
import static org.saltus.Workbench.SIMULATOR;
import static org.saltus.Workbench.json;
import static org.saltus.Workbench.model;
import static org.saltus.Workbench.ode;
import static org.saltus.Workbench.period;
import static org.saltus.Workbench.refusal;
import static org.saltus.Workbench.response;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Reason;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Trajectory;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;

/** One small test for each trap in docs/method.md. */
class TrapsTest {
  private static final String[] CIRCLE = {
    "x'=x*(1-x^2-y^2)-turn*y", "y'=y*(1-x^2-y^2)+turn*x", "init y=1"
  };

  private static Model circle(String turn) {
    return ode("turn=" + turn, CIRCLE[0], CIRCLE[1], CIRCLE[2]);
  }

  private static double[] eventTimes(Model model, double duration) {
    return SIMULATOR.prepare(model, DEFAULTS).simulate(duration).crossings().stream()
        .mapToDouble(Crossing::time)
        .toArray();
  }

  @Test
  void backwardAdjointSurvivesAMultiplierOfTenToTheMinusTwelve() {
    PhaseResponse response = response(model("threshold-linear"));
    assertThat(response.cycle().multipliers().get(2).re())
        .isCloseTo(1.32577e-12, withinPercentage(0.1));
    assertThat(response.residual()).isLessThan(1e-13);
  }

  @Test
  void multiplierLostInRoundingIsABound() {
    assertThat(
            FINDER
                .find(model("van-der-pol"), DEFAULTS.withParameter("mu", 20))
                .multipliers()
                .get(1)
                .isLost())
        .isTrue();
  }

  @Test
  void fieldThatEndsAtItsBoundaryIsStillCrossed() {
    // A tank that drains by Torricelli's law reaches the level 1 with speed 1.
    assertThat(eventTimes(ode("x'=if(x>1)then(-1-sqrt(2*x-2))else(-0.5)", "init x=1.5"), 1))
        .containsExactly(new double[] {1 - Math.log(2)}, within(1e-8));
  }

  @Test
  void startOnABoundaryTakesTheSideThatTheFlowGoesTo() {
    assertThat(SIMULATOR.prepare(ode("x'=-1-heav(x)"), DEFAULTS).simulate(1).stateAt(1).variables())
        .containsExactly(new double[] {-1}, within(1e-14));
  }

  @Test
  void resetThatLandsOnABoundaryTakesTheSideThatTheFlowGoesTo() {
    assertThat(period(ode("x'=if(x>0)then(2)else(1)", "global 1 x-1 {x=0}")))
        .isCloseTo(0.5, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-5, 1e-7})
  void twoCrossingsInOneStepAreBothFound(double width) {
    assertThat(period(circle("1-0.5*heav(x-1+" + width + ")")))
        .isCloseTo(2 * Math.PI + 2 * Math.acos(1 - width), within(1e-6));
  }

  @Test
  void fastSwitchingFunctionIsFollowedThoughTheFieldAllowsLongSteps() {
    assertThat(eventTimes(ode("x'=1", "y'=heav(sin(200*x)-0.99)-0*y", "z'=y-z+x"), 2 * Math.PI))
        .hasSize(400);
  }

  @Test
  void extremumOnTheSurfaceIsGrazing() {
    assertThat(refusal(() -> period(circle("1-0.5*heav(x-1)"))).reason()).isEqualTo(Reason.GRAZING);
  }

  @Test
  void oneSurfaceWrittenTwiceIsOneCrossing() {
    assertThat(FINDER.find(circle("2*heav(3*x-1)+heav(1/3-x)"), DEFAULTS).crossings()).hasSize(2);
  }

  @Test
  void surfaceAcrossWhichNothingChangesIsNoCrossing() {
    assertThat(FINDER.find(circle("heav(x)+heav(-x)"), DEFAULTS).crossings()).isEmpty();
  }

  @Test
  void twoSurfacesMetAtOnceWhereOnlyOneMattersAreOneCrossing() {
    assertThat(FINDER.find(model("cases/octagon-products.ode"), DEFAULTS).crossings()).hasSize(8);
  }

  @Test
  void twoSurfacesMetAtOnceWhoseOrderMattersAreACorner() {
    assertThat(
            refusal(() -> period(circle("1+heav(x-0.6)*heav(0.8-y)*heav(y)*2+heav(0.8-y)*heav(y)")))
                .reason())
        .isEqualTo(Reason.CORNER);
  }

  @Test
  void newtonIsNotLedToAnEquilibrium() {
    assertThat(refusal(() -> period(ode("x'=y", "y'=-x-0.002*y-x^3", "init x=1"))).reason())
        .isEqualTo(Reason.EQUILIBRIUM);
  }

  @Test
  void orbitOfACentreIsNotIsolated() {
    assertThat(refusal(() -> period(ode("x'=x*(1-y)", "y'=y*(x-1)", "init x=2,y=1"))).reason())
        .isEqualTo(Reason.NOT_ISOLATED);
  }

  @ParameterizedTest
  @CsvSource({"1.99,1", "2.01,3"})
  void ofTwoStableCyclesTheOneThatTheStartApproachesIsFound(double start, double radius) {
    Model rings = ode("r=sqrt(x^2+y^2)", "g=-0.01*(r-1)*(r-2)*(r-3)", "x'=g*x-r*y", "y'=g*y+r*x");
    assertThat(FINDER.find(rings, DEFAULTS.withStart("x", start)).period())
        .isCloseTo(2 * Math.PI / radius, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"2.99,1", "3.01,2", "3.5,4", "3.83,3"})
  void periodIsMinimalOnEitherSideOfADoubling(double growth, int resets) {
    Model logistic =
        ode("x'=1", "y'=0", "global 1 x-1-y/100 {x=0;y=" + growth + "*y*(1-y)}", "init y=0.5");
    assertThat(FINDER.find(logistic, DEFAULTS).crossings()).hasSize(resets);
  }

  @Test
  void trialStepThatOverflowsIsRejected() {
    // v' = 1 + exp(v) takes log(1 + exp(-v)) to reach infinity.
    assertThat(period(ode("v'=1+exp(v)", "global 1 v-60 {v=-3}")))
        .isCloseTo(Math.log1p(Math.exp(3)), within(1e-9));
  }

  @Test
  void exponentialOfASingularMatrixIsExact() {
    assertThat(
            SIMULATOR
                .prepare(ode("x'=v", "v'=-3+0*x", "z'=x-z", "init x=1,v=2"), DEFAULTS)
                .simulate(10)
                .stateAt(10)
                .variables()[0])
        .isCloseTo(1 + 20 - 150, within(1e-12));
  }

  @Test
  void stiffAffineModeTakesLongExactSteps() {
    Trajectory trajectory =
        SIMULATOR.prepare(ode("x'=-x", "y'=1e9*(x-y)", "init x=1"), DEFAULTS).simulate(2);
    assertThat(trajectory.stateAt(2).variables()[1])
        .isCloseTo(Math.exp(-2) / (1 - 1e-9), within(1e-15));
    assertThat(trajectory.pieces().stream().mapToInt(piece -> piece.knots().length).sum())
        .isLessThan(200);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e5, 1e6})
  void stiffIntegratorIsChosenUnaskedAndGivesDorodnitsynsPeriod(double mu) {
    PhaseResponse response = response(model("van-der-pol"), DEFAULTS.withParameter("mu", mu));
    assertThat(response.cycle().integrators()).contains("stiff");
    assertThat(response.cycle().warnings()).isEmpty();
    assertThat(response.cycle().period())
        .isCloseTo((3 - 2 * Math.log(2)) * mu + 7.01432 / Math.cbrt(mu), within(10 / mu + 1e-4));
    assertThat(response.residual()).isLessThan(1e-8);
  }

  @Test
  void eventExactlyAtTheStartFires() {
    assertThat(
            eventTimes(
                json(
                    "{'start': {'v': 1}, 'equations': {'v': '2 - v'}, 'resets': [{'rising': 'v -"
                        + " 1', 'set': {'v': '0'}}]}"),
                1))
        .containsExactly(new double[] {Math.log(2)}, within(1e-14));
  }

  @Test
  void eventExactlyAtTheEndOfAStepIsFoundOnce() {
    Oscillator smooth = SIMULATOR.prepare(ode("x'=2-x", "y'=x-y", "init x=1"), DEFAULTS);
    Piece piece = smooth.simulate(10).pieces().get(0);
    double end = piece.knots()[1];
    Model model = ode("x'=2-x", "y'=x-y+heav(x-" + piece.state(end)[0] + ")", "init x=1");
    assertThat(eventTimes(model, 10)).containsExactly(new double[] {end}, within(1e-13));
  }

  @Test
  void twoResetsABillionthApartAreTwoCrossingsInTheirOrder() {
    LimitCycle cycle =
        FINDER.find(
            ode("v'=2-v-w", "w'=-w", "global 1 v-1+1e-9 {w=w/2}", "global 1 v-1 {v=0;w=w+0.5}"),
            DEFAULTS);
    assertThat(cycle.crossings()).hasSize(2);
    Crossing first = cycle.crossings().get(0);
    assertThat(cycle.crossings().get(1).time())
        .isCloseTo(1e-9 / first.fieldAfter()[0], withinPercentage(0.01));
  }
}
