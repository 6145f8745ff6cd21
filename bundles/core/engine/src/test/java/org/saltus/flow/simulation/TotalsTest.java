package org.saltus.flow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.ode;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.saltus.model.Total;

/** Models that conserve weighted sums of their variables. */
class TotalsTest {

  private static List<Total> totals(String... lines) {
    return SIMULATOR.prepare(ode(lines), DEFAULTS).model().declaration().totals();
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
}
