package org.saltus.branch.walk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.near;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.refusal;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Settings;
import org.saltus.cycle.Oscillator;
import org.saltus.equilibrium.Equilibria;
import org.saltus.equilibrium.Equilibrium;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.support.Lists;
import org.saltus.testing.Wiring;

/** Equilibria, and diagrams in one parameter and in two, against closed forms. */
class DiagramTest {
  private static final Services SERVICES =
      new Services(FINDER, SIMULATOR, Wiring.all(FormulaCompiler.class).get(0));
  private static final Model LORENZ =
      ode("par r=28", "x'=10*(y-x)", "y'=r*x-y-x*z", "z'=x*y-8*z/3", "init x=1,y=1,z=1");
  private static final Model CLAMP =
      json(
          "{'parameters': {'a': -0.5}, 'start': {'x': 1}, 'equations': {'x': 'if(x<=0 and"
              + " a-x-y<0,0,a-x-y)', 'y': 'x+0.2-y'}}");
  private static final Model CUSP = ode("par a=0,b=1", "x'=a+b*x-x^3");

  private static List<Equilibrium> equilibria(Model model) {
    return Equilibria.of(SIMULATOR.prepare(model, DEFAULTS));
  }

  private static Diagram diagram(
      Model model, Settings settings, String parameter, double low, double high) {
    Oscillator oscillator = SIMULATOR.prepare(model, settings);
    return Diagram.of(
        SERVICES, oscillator, Route.of(oscillator, parameter, low, high, List.of()), false);
  }

  private static PlaneDiagram plane(
      Model model, double low, double high, double secondLow, double secondHigh, double at) {
    Oscillator oscillator = SIMULATOR.prepare(model, DEFAULTS);
    return PlaneDiagram.of(
        SERVICES,
        oscillator,
        Route.of(oscillator, "a", low, high, List.of()),
        Route.of(oscillator, "b", secondLow, secondHigh, List.of(at)));
  }

  private static void assertPoints(Diagram diagram, String kinds, double... values) {
    assertThat(diagram.special()).map(SpecialPoint::key).containsExactly(kinds.split(" "));
    assertThat(Lists.numbers(diagram.special(), SpecialPoint::value))
        .containsExactly(values, within(1e-6));
    assertThat(diagram.warnings()).isEmpty();
  }

  private static double[] at(PlaneDiagram plane, String kind) {
    return plane.curves().stream()
        .filter(curve -> PlaneDiagram.key(curve).equals(kind))
        .flatMap(curve -> curve.at().stream())
        .mapToDouble(point -> ((CurveSummary) point).first())
        .sorted()
        .toArray();
  }

  @Test
  void lorenzHasThreeUnstableEquilibria() {
    List<Equilibrium> all = equilibria(LORENZ);
    assertThat(all)
        .map(Equilibrium::isStable)
        .containsExactly(Optional.of(false), Optional.of(false), Optional.of(false));
    near(all.get(2).state().variables(), new double[] {Math.sqrt(72), Math.sqrt(72), 27}, 1e-13);
    assertThat(all.get(1).eigenvalues().get(0).re())
        .isCloseTo((Math.sqrt(1201) - 11) / 2, within(1e-12));
  }

  @Test
  void restOnASlideOrAClampHasOnlyTheEigenvaluesAlongIt() {
    for (Model model : List.of(ode("x'=y-x-sign(x)", "y'=0.2-y", "init x=1"), CLAMP)) {
      assertThat(equilibria(model))
          .singleElement()
          .satisfies(
              rest -> {
                near(rest.state().variables(), new double[] {0, 0.2}, 1e-12);
                assertThat(rest.isSliding()).isTrue();
                assertThat(rest.isStable()).contains(true);
                assertThat(Lists.numbers(rest.eigenvalues(), Equilibrium.Eigenvalue::re))
                    .containsExactly(new double[] {-1}, within(1e-12));
              });
    }
  }

  @Test
  void rootBeyondAThresholdOrAWallIsNone() {
    assertThat(equilibria(ode("v'=2-v", "global 1 v-1 {v=0}"))).isEmpty();
    assertThat(equilibria(ode("x'=v", "v'=-0.3-x-0.1*v", "global -1 x {v=-0.8*v}", "init x=1")))
        .isEmpty();
    assertThat(equilibria(ode("v'=2-v", "s'=-s", "global 1 v-1 {s=s+1}"))).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x'=x^2§init x=-1", "x'=v§v'=-x-0.3*sign(v)§init x=2"})
  void multipleRootOrContinuumIsListedOnceAndNotCalledStable(String lines) {
    assertThat(equilibria(ode(lines.split("§"))))
        .singleElement()
        .satisfies(
            rest -> {
              assertThat(rest.isSingular()).isTrue();
              assertThat(rest.isStable()).isEmpty();
            });
  }

  /** Sparrow (1982) gives the homoclinic orbit at r = 13.926. */
  @Test
  void lorenzNeedsNoStableCycleToStartFrom() {
    Diagram diagram = diagram(LORENZ, DEFAULTS.withEffort(0.1), "r", 0.5, 30);
    assertThat(diagram.special())
        .map(SpecialPoint::key)
        .containsExactly("branch-point", "infinite-period", "infinite-period", "hopf", "hopf");
    assertThat(diagram.special().get(1).value()).isCloseTo(13.926557, within(1e-4));
    assertThat(diagram.type(diagram.special().get(1))).contains("homoclinic");
    assertThat(diagram.special().get(3).value()).isCloseTo(470.0 / 19, within(1e-8));
    assertThat(((RestSummary) diagram.special().get(3).point()).isSupercritical()).contains(false);
  }

  @Test
  void angleHasOneClosedBranchAndTwoSnics() {
    Diagram diagram =
        diagram(
            json(
                "{'parameters': {'w': 0.5}, 'periodic': {'th': '2*pi'}, 'equations': {'th':"
                    + " 'w-sin(th)'}}"),
            DEFAULTS,
            "w",
            -2,
            2);
    assertThat(diagram.equilibria())
        .singleElement()
        .extracting(Path::ends)
        .isEqualTo(List.of("closed", "closed"));
    assertThat(diagram.special())
        .hasSize(4)
        .allSatisfy(each -> assertThat(Math.abs(each.value())).isCloseTo(1, within(1e-9)));
    assertThat(diagram.special().stream().flatMap(each -> diagram.type(each).stream()))
        .containsExactly("snic", "snic");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 0.9})
  void clampLetsGoAtOneBoundaryFromEitherSide(double start) {
    Diagram diagram = diagram(CLAMP, DEFAULTS.withParameter("a", start), "a", -1, 1);
    assertThat(diagram.equilibria()).hasSize(1);
    assertPoints(diagram, "boundary", 0.2);
  }

  @Test
  void foldsThatLieCloseTogetherAreBothFound() {
    double fold = 2 * Math.pow(1e-3 / 3, 1.5);
    Diagram diagram =
        diagram(CUSP, DEFAULTS.withParameter("b", 1e-3).withParameter("a", 0.37), "a", -1, 1);
    assertThat(Lists.numbers(diagram.special(), SpecialPoint::value))
        .containsExactly(new double[] {-fold, fold}, within(1e-10));
  }

  @Test
  void emptyRangeAndIdleParameterGetMessages() {
    assertThat(refusal(() -> diagram(ode("par a=1", "x'=a+x^2"), DEFAULTS, "a", 1, 2)).getMessage())
        .contains("No equilibrium and no cycle", "another range");
    assertThat(diagram(ode("par a=1", "x'=1-x"), DEFAULTS, "a", 0, 2).warnings())
        .anyMatch(warning -> warning.contains("changes nothing"));
  }

  @Test
  void saddleNodesMeetInACusp() {
    PlaneDiagram plane = plane(CUSP, -1, 1, -1, 2, 0.75);
    assertThat(plane.curves()).hasSize(1);
    assertThat(at(plane, "saddle-node")).containsExactly(new double[] {-0.25, 0.25}, within(1e-8));
    assertThat(plane.special())
        .singleElement()
        .satisfies(
            cusp -> {
              assertThat(cusp.key()).isEqualTo("cusp");
              assertThat(cusp.value()).isCloseTo(0, within(1e-7));
            });
  }

  @Test
  void foldOfCyclesSpringsFromBautinsPoint() {
    PlaneDiagram plane =
        plane(
            ode(
                "par a=0.1,b=1",
                "r=x^2+y^2",
                "x'=x*(a+b*r-r^2)-y",
                "y'=y*(a+b*r-r^2)+x",
                "init x=1"),
            -1,
            1,
            -1,
            1.5,
            1.2);
    assertThat(at(plane, "fold")).containsExactly(new double[] {-0.36}, within(1e-7));
    assertThat(at(plane, "hopf")).containsExactly(new double[] {0}, within(1e-8));
    assertThat(plane.special()).map(SpecialPoint::key).containsExactly("bautin");
    assertThat(plane.special().get(0).value()).isCloseTo(0, within(1e-6));
  }

  @Test
  void grazingFollowsItsEdge() {
    PlaneDiagram plane =
        plane(
            ode(
                "par a=0.5,b=1",
                "s=1-heav(x-b)/2",
                "g=a-x^2-y^2",
                "x'=s*(x*g-y)",
                "y'=s*(y*g+x)",
                "init x=0.5"),
            0.25,
            4,
            0.6,
            1.9,
            1.5);
    assertThat(at(plane, "grazing")).containsExactly(new double[] {2.25}, within(1e-7));
  }

  /** FitzHugh and Nagumo's equations, whose saddle-nodes and Hopf points have closed forms. */
  private static Model neuron(double b, double start) {
    return ode(
        "par a=" + start / 4 + ",b=" + b, "v'=v-v^3/3-w+a", "w'=0.3*(v-b*w)", "init v=" + start);
  }

  @Property(tries = 3, seed = "5", shrinking = ShrinkingMode.OFF)
  void diagramDoesNotDependOnTheStart(@ForAll long seed) {
    Random random = new Random(seed);
    double b = 0.2 + 0.6 * random.nextDouble();
    Diagram first = diagram(neuron(b, 6 * random.nextDouble() - 3), DEFAULTS, "a", -5, 5);
    Diagram second = diagram(neuron(b, 6 * random.nextDouble() - 3), DEFAULTS, "a", -5, 5);
    assertThat(first.cycles()).hasSize(1);
    assertPoints(
        second,
        String.join(" ", Lists.map(first.special(), SpecialPoint::key)),
        Lists.numbers(first.special(), SpecialPoint::value));
    double v = Math.sqrt(1 - 0.3 * b);
    assertThat(first.special())
        .filteredOn(each -> each.kind() == Kind.HOPF)
        .hasSize(2)
        .allSatisfy(
            hopf ->
                assertThat(Math.abs(hopf.value()))
                    .isCloseTo(v / b - v + v * v * v / 3, within(1e-8)));
  }

  @Property(tries = 2, seed = "5", shrinking = ShrinkingMode.OFF)
  void pointOfACurveIsTheSpecialPointOfTheSliceThroughIt(@ForAll long seed) {
    double b = 0.3 + 0.4 * new Random(seed).nextDouble();
    Model servo = ode("par a=0,b=0.5", "x'=y-x-(1+b^2)*sign(x)", "y'=a+b*y-y^3", "init x=1");
    PlaneDiagram plane = plane(servo, -4, 4, 0.2, 0.8, b);
    List<SpecialPoint> slice = diagram(servo, DEFAULTS.withParameter("b", b), "a", -4, 4).special();
    for (String kind : List.of("boundary", "saddle-node")) {
      assertThat(at(plane, kind))
          .hasSize(2)
          .containsExactly(
              Lists.numbers(
                  Lists.filter(slice, each -> each.key().equals(kind)), SpecialPoint::value),
              within(1e-7));
    }
  }

  /** The quadratic drag makes it supercritical, whatever the cubic term says. */
  @Test
  void hopfPointOnASurfaceIsNotJudgedByItsCubicTerm() {
    Diagram diagram =
        diagram(
            ode("par a=0.2", "x'=y", "y'=a*y-abs(y)*y+0.2*y^3-x", "init x=0.3"),
            DEFAULTS,
            "a",
            -0.5,
            0.4);
    assertPoints(diagram, "hopf", 0);
    assertThat(((RestSummary) diagram.special().get(0).point()).isSupercritical()).isEmpty();
  }

  @Test
  void endsOfAContinuumAreNoBranches() {
    Model dry = ode("par f=1", "x'=v", "v'=-x-0.5*v-f*sign(v)");
    assertThat(equilibria(dry)).singleElement().matches(Equilibrium::isSingular);
    assertThat(refusal(() -> diagram(dry, DEFAULTS, "f", 0.5, 2)).getMessage())
        .contains("continuum");
    assertThat(
            diagram(ode("par b=0.5", "x'=v", "v'=-x-0.5*v-sign(v-b)"), DEFAULTS, "b", -1, 1)
                .equilibria())
        .hasSize(2);
  }

  @Test
  void rootsFarApartOrManyAreAllFound() {
    assertThat(equilibria(ode("x'=-(x-0.001)*(x-1)*(x-1000)"))).hasSize(3);
    assertThat(
            equilibria(
                ode("u[1..3]'=3/(1+v[j]^2)-u[j]", "v[1..3]'=3/(1+u[j]^2)-v[j]", "init u1=1,u2=2")))
        .hasSize(27);
  }
}
