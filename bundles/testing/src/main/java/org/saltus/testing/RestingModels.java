package org.saltus.testing;

import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;

import java.util.stream.Stream;
import org.saltus.model.Model;

/** Models that rest on a surface. */
public final class RestingModels {
  private RestingModels() {}

  /** A neuron with the drive i and the refractory period tref. */
  public static Model neuron(String... lines) {
    return ode("par i=1.5,tref=0.3", String.join("\n", lines));
  }

  /** One refractory neuron in every usual spelling. */
  public static Stream<Model> refractoryNeurons() {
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

  /** Van der Pol's oscillator with a clamped integrator. */
  public static Model clamp() {
    return json(
        "{'start': {'x': 2}, 'equations': {'x': 'y', 'y': '(1-x^2)*y-x-0.5*q', 'q': 'if((q>=0.3 and"
            + " x>0) or (q<=-0.3 and x<0),0,x)'}}");
  }
}
