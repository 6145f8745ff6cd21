package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.Workbench.COUPLINGS;
import static org.saltus.Workbench.DEFAULTS;
import static org.saltus.Workbench.json;
import static org.saltus.Workbench.model;
import static org.saltus.Workbench.near;
import static org.saltus.Workbench.ode;
import static org.saltus.Workbench.period;
import static org.saltus.Workbench.refusal;
import static org.saltus.Workbench.response;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.Reason;
import org.saltus.coupling.Drive;
import org.saltus.iprc.PhaseResponse;
import org.saltus.iprc.direct.Perturbation;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;

/**
 * Clamps, countdowns, diodes and flags, which hold the state on a surface; and events at one
 * instant.
 */
class RestingTest {
  private static final double PERIOD = 0.3 + Math.log(3);

  private static Model neuron(String... lines) {
    return ode("par i=1.5,tref=0.3", String.join("\n", lines));
  }

  static Stream<Model> refractoryNeurons() {
    return Stream.of(
        model("refractory-lif"),
        neuron(
            "v'=(i-v)*(1-f)",
            "s'=f",
            "f'=0",
            "global 1 v-1 {v=0;s=0;f=1}",
            "global 1 s-tref {f=0}"),
        neuron(
            "v'=(i-v)*heav(t-last-tref)", "last'=0", "init last=-10", "global 1 v-1 {v=0;last=t}"),
        neuron("v'=(i-v)*(1-heav(r))", "r'=-heav(r)", "global 1 v-1 {v=0;r=tref}"),
        neuron("v'=(i-v)*(s>=tref)", "s'=(s<tref)", "global 1 v-1 {v=0;s=0}"),
        neuron(
            "v'=(i-v)*(1-f)",
            "r'=-f",
            "f'=0",
            "global 1 v-1 {v=0;r=tref;f=1}",
            "global -1 r {f=0}"),
        neuron("v'=(i-v)*(r==0)", "r'=-(r>0)", "global 1 v-1 {v=0;r=tref}"));
  }

  static Stream<Model> otherRests() {
    String circle = "p'=p*(1-p^2-q^2)-q\nq'=q*(1-p^2-q^2)+p+0.1*x\ninit p=1";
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
            circle,
            "x'=v",
            "v'=if((x>=0.5)&(p>x))then(0)else(p-x-v)",
            "global 1 x-0.5 {v=0;x=0.5}"),
        ode(
            circle,
            "out=x*(p+0.7-0.1*x)+y*(q-0.1*y)",
            "k=if(((x^2+y^2)>=0.25)&(out>0))then(out/(x^2+y^2))else(0)",
            "x'=p+0.7-0.1*x-k*x",
            "y'=q-0.1*y-k*y"));
  }

  private static Model clamp() {
    return json(
        "{'start': {'x': 2}, 'equations': {'x': 'y', 'y': '(1-x^2)*y-x-0.5*q', 'q': 'if((q>=0.3 and"
            + " x>0) or (q<=-0.3 and x<0),0,x)'}}");
  }

  private static Drive drive(PhaseResponse response, String term) {
    return COUPLINGS.drive(
        response.cycle().oscillator().model(), FormulaCompiler.Scope.PAIR, List.of(term));
  }

  @ParameterizedTest
  @MethodSource("refractoryNeurons")
  void everySpellingOfARefractoryPeriodGivesOneResponseOneInteractionAndOneSensitivity(
      Model model) {
    PhaseResponse response = response(model);
    assertThat(response.cycle().period()).isCloseTo(PERIOD, within(1e-10));
    DoubleUnaryOperator z = time -> Math.exp(Math.max(0, time - 0.3)) / (1.5 * PERIOD);
    assertThat(response.at(0.5)[0]).isCloseTo(z.applyAsDouble(PERIOD / 2), within(1e-9));
    Map<String, Double> derivatives = COUPLINGS.sensitivity(response).derivatives();
    near(
        new double[] {derivatives.get("i"), derivatives.get("tref")},
        new double[] {-4.0 / 3, 1},
        1e-9);

    DoubleUnaryOperator v = time -> 1.5 * (1 - Math.exp(-Math.max(0, time % PERIOD - 0.3)));
    int parts = 100_000;
    double expected =
        IntStream.range(0, parts)
                .mapToDouble(k -> (k + 0.5) * PERIOD / parts)
                .map(
                    time ->
                        z.applyAsDouble(time)
                            * (v.applyAsDouble(time + PERIOD / 4) - v.applyAsDouble(time)))
                .sum()
            / parts;
    assertThat(COUPLINGS.interaction(response, drive(response, "v:other.v-v")).at(0.25))
        .isCloseTo(expected, within(1e-9));
  }

  @ParameterizedTest
  @MethodSource({"refractoryNeurons", "otherRests"})
  void kicksAgreeWithTheResponse(Model model) {
    assertThat(Perturbation.check(response(model), 12).error()).isLessThan(1e-5);
  }

  @Test
  void clampHasThePeriodThatSciPyFinds() {
    assertThat(period(clamp())).isCloseTo(6.4306183921, within(1e-9));
  }

  @Test
  void oneSidedResponseNamesItsVariablePhasesAndSide() {
    assertThat(response(model("refractory-lif")).cycle().warnings())
        .singleElement()
        .asString()
        .contains("to r is one-sided", "0.214 to 1", "lower");
  }

  @Test
  void timerThatStopsWhereNothingDependsOnItIsTwoSided() {
    assertThat(
            response(neuron("v'=(i-v)*(s>=tref)", "s'=(s<2*tref)", "global 1 v-1 {v=0;s=0}"))
                .cycle()
                .warnings())
        .isEmpty();
  }

  @Test
  void refractoryPeriodOfZeroHasAOneSidedDerivative() {
    assertThat(
            COUPLINGS
                .sensitivity(response(model("refractory-lif"), DEFAULTS.withParameter("tref", 0)))
                .warnings())
        .singleElement()
        .asString()
        .contains("tref is one-sided");
  }

  @Test
  void driveOnAOneSidedVariableIsRefused() {
    PhaseResponse response = response(clamp());
    assertThat(refusal(() -> COUPLINGS.interaction(response, drive(response, "q:other.q-q"))))
        .hasMessageContaining("one-sided");
  }

  @Test
  void surfaceThatBothSidesRestOnBelongsToTheSideOfItsInequality() {
    // The reset puts w on 0 from above, and w > 0 is false there, so the first ramp has the slope
    // 1.
    assertThat(period(ode("x'=if(w>0)then(2)else(1)", "w'=heav(x-0.5)", "global 1 x-1 {x=0;w=0}")))
        .isCloseTo(0.75, within(1e-12));
  }

  @Test
  void resetsAtOneInstantThatCommuteAreNoCorner() {
    PhaseResponse response =
        response(
            ode(
                "a'=1+0.1*sin(2*pi*(b-a))",
                "b'=1+0.1*sin(2*pi*(a-b))",
                "global 1 a-1 {a=0}",
                "global 1 b-1 {b=0}",
                "init b=0.1"));
    near(response.at(0.5), new double[] {0.5, 0.5}, 1e-9);
    assertThat(response.cycle().multipliers().get(1).re())
        .isCloseTo(Math.exp(-0.4 * Math.PI), within(1e-9));
  }

  @Test
  void resetsAtOneInstantThatChangeEachOthersRateAreACorner() {
    assertThat(
            refusal(
                    () ->
                        period(
                            ode(
                                "a'=2-a+0.3*(b-a)",
                                "b'=2-b+0.1*(a-b)",
                                "global 1 a-1 {a=0}",
                                "global 1 b-1 {b=0}")))
                .reason())
        .isEqualTo(Reason.CORNER);
  }
}
