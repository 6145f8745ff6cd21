package org.saltus.iprc.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.response;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.saltus.iprc.direct.Perturbation;
import org.saltus.model.Model;

/**
 * Clamps, countdowns, diodes and flags, which hold the state on a surface; and events at one
 * instant.
 */
class RestingTest {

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

  @ParameterizedTest
  @MethodSource({"refractoryNeurons", "otherRests"})
  void kicksAgreeWithTheResponse(Model model) {
    assertThat(Perturbation.check(response(model), 12).error()).isLessThan(1e-5);
  }
}
