package org.saltus.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.Workbench.COUPLINGS;
import static org.saltus.Workbench.DEFAULTS;
import static org.saltus.Workbench.FINDER;
import static org.saltus.Workbench.SIMULATOR;
import static org.saltus.Workbench.near;
import static org.saltus.Workbench.ode;
import static org.saltus.Workbench.refusal;
import static org.saltus.Workbench.response;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.saltus.Settings;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.Model;
import org.saltus.model.Total;

/** Models that conserve weighted sums of their variables. */
class TotalsTest {
  /** A ramp whose speed is the open share of a gate at rest, total_c a / (a + b). */
  private static final Model GATED =
      ode("par a=1,b=3", "x'=o", "o'=a*c-b*o", "c'=b*o-a*c", "global 1 x-1 {x=0}", "init c=2");

  private static List<Total> totals(String... lines) {
    return SIMULATOR.prepare(ode(lines), DEFAULTS).model().declaration().totals();
  }

  @Test
  void kickIsPaidForByTheDependentVariable() {
    PhaseResponse response = response(GATED);
    assertThat(response.cycle().period()).isCloseTo(2, within(1e-12));
    near(response.at(0.3), new double[] {1, 0.25}, 1e-12);
    assertThat(response.cycle().warnings())
        .singleElement()
        .asString()
        .contains("total_c - o", "c pays for");
    assertThat(COUPLINGS.sensitivity(response).derivatives().get("total_c"))
        .isCloseTo(-1, within(1e-10));
  }

  @Test
  void totalComesFromTheStartUnlessItIsSet() {
    assertThat(FINDER.find(GATED, DEFAULTS.withStart("o", 2)).period()).isCloseTo(1, within(1e-12));
    assertThat(FINDER.find(GATED, DEFAULTS.withStart("c", 8)).period())
        .isCloseTo(0.5, within(1e-12));
    Settings scarce = DEFAULTS.withStart("o", 2).withParameter("Total_C", 1);
    assertThat(FINDER.find(GATED, scarce).period()).isCloseTo(4, within(1e-12));
    near(SIMULATOR.prepareWhole(GATED, scarce).start().variables(), new double[] {0, 0.5, 0.5}, 0);
    assertThat(refusal(() -> FINDER.find(GATED, DEFAULTS.withParameter("total_o", 1))).getMessage())
        .contains("total_c");
  }

  @Test
  void enzymeKineticsHasTwoTotals() {
    assertThat(
            totals(
                "par k=2,l=3,m=5",
                "s'=-k*s*e+l*c+2*p/(1+p)",
                "e'=(l+m)*c-e*s*k",
                "c'=k*(s*e)-c*(m+l)",
                "p'=m*c/2-p/(p+1)"))
        .extracting(Total::weights)
        .containsExactly(Map.of("e", 1.0, "c", 1.0), Map.of("s", 0.5, "e", -0.5, "p", 1.0));
  }

  @Test
  void switchesAndResetsMustKeepTheTotalToo() {
    String[] flows = {"a'=if(a>1)then(b-a)else(b)", "b'=a*heav(a-1)*0-b+if(a>1)then(a)else(0)"};
    assertThat(totals(flows[0], flows[1], "global 1 a-2 {a=a-1;b=b+1}")).hasSize(1);
    assertThat(totals(flows[0], flows[1], "global 1 a-2 {a=0;b=b+1}")).isEmpty();
    assertThat(totals(flows[0], "b'=a-b")).isEmpty();
  }

  @Test
  void faintLeakIsNoTotal() {
    assertThat(totals("par leak=1e-30", "a'=b-a-leak*a", "b'=a-b")).isEmpty();
    assertThat(totals("a'=b-1.00000000001*a", "b'=a-b")).isEmpty();
    assertThat(totals("par leak=0", "a'=b-a-leak*a", "b'=a-b")).hasSize(1);
  }

  @Test
  void longChainWithUnevenRatesKeepsExactWeights() {
    assertThat(
            totals(
                "par f=1e5,r=1e-4",
                "s0'=r*s1-f*s0",
                "s[1..59]'=f*s[j-1]-(f+r)*s[j]+r*s[j+1]",
                "s60'=f*s59-r*s60"))
        .singleElement()
        .satisfies(total -> assertThat(total.weights().values()).hasSize(61).containsOnly(1.0));
  }

  @Test
  void parameterInTheWeightsHasNoDerivative() {
    PhaseResponse response =
        response(ode("par v=4", "x'=a", "a'=b-a", "b'=v*(a-b)", "global 1 x-1 {x=0}", "init b=5"));
    assertThat(response.cycle().period()).isCloseTo(1, within(1e-12));
    assertThat(COUPLINGS.sensitivity(response).derivatives()).doesNotContainKey("v");
  }
}
