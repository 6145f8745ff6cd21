package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.saltus.search.Solved.solved;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.saltus.Reason;
import org.saltus.Settings;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.numerics.Vectors;

/** Variables that get very small, or that move little beside their size. */
class ScaleTest {
  private static final Model PREY =
      ode("par K=17", "x'=x*(1-x/K-y/(1+x))", "y'=y*(x/(1+x)-0.3)", "init x=1,y=1");

  @ParameterizedTest
  @CsvSource({"17,93.31886592", "20,109.2364837"})
  void preyThatDipsFarBelowRoundingComesBack(double capacity, double byScipyInLogarithms) {
    Solved response = solved(PREY, DEFAULTS.withParameter("K", capacity));
    assertThat(response.cycle().period()).isCloseTo(byScipyInLogarithms, within(1e-7));
    assertThat(
            IntStream.range(0, 200)
                .mapToDouble(k -> response.cycle().stateAt(k / 200.0).variables()[0])
                .min()
                .orElseThrow())
        .isBetween(1e-40, 1e-20);
  }

  @Test
  void dipHasTheResponseOfTheSameModelInLogarithms() {
    Settings settings = DEFAULTS.withParameter("K", 60).withZero("x - 1");
    Solved plain = solved(PREY, settings);
    Solved logarithmic =
        solved(ode("par K=17", "x=exp(u)", "u'=1-x/K-exp(w)/(1+x)", "w'=x/(1+x)-0.3"), settings);
    for (double phase = 0.05; phase < 1; phase += 0.1) {
      near(
          Vectors.product(plain.at(phase), plain.cycle().stateAt(phase).variables()),
          logarithmic.at(phase),
          1e-7);
    }
  }

  @Test
  void stagesOfOnePopulationDipTogether() {
    String predator = "y'=y*(a/(1+a)-0.3)";
    assertThat(period(ode("j'=4*a-2*j", "a'=j-a*(1+a/20+y/(1+a))", predator, "init j=2,a=1,y=1")))
        .isCloseTo(
            period(
                ode(
                    "a=exp(u)",
                    "r'=4-2*r-r*(r-1-a/20-y/(1+a))",
                    "u'=r-1-a/20-y/(1+a)",
                    predator,
                    "init r=2,y=1")),
            withinPercentage(1e-7));
  }

  @Test
  void speciesThatDiesOutIsNeverNegative() {
    LimitCycle cycle =
        FINDER.find(
            ode(
                "x'=x*(1-x/4-y/(1+x)-w)",
                "y'=y*(x/(1+x)-0.4)",
                "w'=w*(x/(1+x)-0.45)",
                "init x=1,y=1,w=0.1"),
            DEFAULTS);
    assertThat(cycle.stateAt(0).variables()[2]).isBetween(0.0, 1e-12);
  }

  @Test
  void otherStartsKeepPopulationsPositive() {
    // Its only cycle has both populations negative.
    Model mirrored =
        ode("x'=x*(1+x/4+y/(1-x))*heav(-x)-x*heav(x)", "y'=y*(-x/(1+abs(x))-0.4)", "init x=1,y=1");
    assertThat(refusal(() -> period(mirrored)).reason()).isEqualTo(Reason.EQUILIBRIUM);
  }

  @ParameterizedTest
  @CsvSource({"-65,-65,1e-4", "300,0,1e-4", "1e4,1e4,1"})
  void offsetCostsNoDigits(double first, double second, double growth) {
    double radius = Math.sqrt(growth);
    Solved response =
        solved(
            ode(
                "u=x-(" + first + ")",
                "v=y-(" + second + ")",
                "q=u^2+v^2",
                "x'=" + growth + "*u-2*v-(u-v)*q",
                "y'=" + growth + "*v+2*u-(v+u)*q"),
            DEFAULTS.withStart("x", first + 2 * radius).withStart("y", second));
    assertThat(response.cycle().period())
        .isCloseTo(2 * Math.PI / (2 - growth), withinPercentage(1e-8));
    near(response.at(0), Vectors.times(1 / (2 * Math.PI * radius), new double[] {-1, 1}), 3e-7);
  }

  @Test
  void ballThatStartsOnItsCycleIsFound() {
    assertThat(
            FINDER
                .find(ode("y'=v", "v'=-9.8", "global -1 y {v=2-v/2}"), DEFAULTS.withStart("v", 4))
                .period())
        .isCloseTo(8 / 9.8, within(1e-14));
  }

  @Test
  void faintSpontaneousEmissionSeedsEachPulse() {
    String[] medium = {"G'=0.004*(7.2-G-G*I)", "Q'=0.004*(5.8-Q-1.8*Q*I)", "init G=6,Q=5"};
    assertThat(period(ode("I'=(G-Q-1)*I+1e-20*G", "init I=1", String.join("\n", medium))))
        .isCloseTo(
            period(ode("u'=G-Q-1+1e-20*G/exp(u)", "I=exp(u)", String.join("\n", medium))),
            withinPercentage(1e-7));
  }
}
