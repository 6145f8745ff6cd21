package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.search.Solved.solved;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Reason;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;

/** One small test for each trap in docs/method.md. */
class TrapsTest {
  private static final String[] CIRCLE = {
    "x'=x*(1-x^2-y^2)-turn*y", "y'=y*(1-x^2-y^2)+turn*x", "init y=1"
  };

  private static Model circle(String turn) {
    return ode("turn=" + turn, CIRCLE[0], CIRCLE[1], CIRCLE[2]);
  }

  @Test
  void backwardAdjointSurvivesAMultiplierOfTenToTheMinusTwelve() {
    Solved response = solved(model("threshold-linear"));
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

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e5, 1e6})
  void stiffIntegratorIsChosenUnaskedAndGivesDorodnitsynsPeriod(double mu) {
    Solved response = solved(model("van-der-pol"), DEFAULTS.withParameter("mu", mu));
    assertThat(response.cycle().integrators()).contains("stiff");
    assertThat(response.cycle().warnings()).isEmpty();
    assertThat(response.cycle().period())
        .isCloseTo((3 - 2 * Math.log(2)) * mu + 7.01432 / Math.cbrt(mu), within(10 / mu + 1e-4));
    assertThat(response.residual()).isLessThan(1e-8);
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
