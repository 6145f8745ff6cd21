package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.ode;

import org.junit.jupiter.api.Test;
import org.saltus.Reason;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.testing.Workbench;

class DiscreteStateTest {
  /** The period of v' = q - v from 0 to 1. */
  private static double period(double q) {
    return Math.log(q / (q - 1));
  }

  @Test
  void memoryOfAMillionLapsComesToItsLimit() {
    LimitCycle cycle =
        FINDER.find(
            ode("par p=3,k=1e-6,q=1.5", "v'=q-v", "global 1 v-1 {v=0;q=q+k*(p-q)}"), DEFAULTS);
    assertThat(cycle.period()).isCloseTo(period(3), within(1e-9));
    assertThat(cycle.warnings()).anyMatch(warning -> warning.contains("many periods"));
  }

  @Test
  void memoryThatWouldStopTheFiringIsNotLeaptOver() {
    Model model = ode("par p=0.5,k=0.001,q=1.5", "v'=q-v", "global 1 v-1 {v=0;q=q+k*(p-q)}");
    assertThat(Workbench.refusal(() -> FINDER.find(model, DEFAULTS.withStart("v", 0))).reason())
        .isEqualTo(Reason.EQUILIBRIUM);
  }

  @Test
  void countOfTransientSpikesIsNotCarriedToANeighbour() {
    Model model =
        ode("par tau=2,n=0", "v'=2+0.1*n-v", "s'=(1-s)/tau", "global 1 v-1 {v=0;n=n+heav(0.5-s)}");
    assertThat(FINDER.follow(FINDER.find(model, DEFAULTS), DEFAULTS.withParameter("tau", 4)))
        .isEmpty();
  }

  @Test
  void counterIsFollowed() {
    Model model = ode("par i=2,n=0", "v'=i+n-v", "global 1 v-1 {v=0;n=mod(n+1,3)}");
    LimitCycle next =
        FINDER
            .follow(FINDER.find(model, DEFAULTS), DEFAULTS.withParameter("i", 2.01))
            .orElseThrow();
    assertThat(next.period()).isCloseTo(period(2.01) + period(3.01) + period(4.01), within(1e-12));
  }

  @Test
  void leapStopsWhereSlowMemoryOpensAGuard() {
    Model model =
        Workbench.json(
            "{'discrete': {'q': 2, 'm': 0}, 'equations': {'v': 'q-v'}, 'resets': [{'rising': 'v-1',"
                + " 'set': {'v': '0', 'm': 'm+0.001*(1-m)'}}, {'rising': 'v-0.5', 'when': 'm>0.4"
                + " and m<0.41', 'set': {'q': '3'}}]}");
    assertThat(FINDER.find(model, DEFAULTS).period()).isCloseTo(period(3), within(1e-12));
  }

  @Test
  void latchThatHasNotClosedYetIsNotCarriedToANeighbour() {
    Model model =
        Workbench.json(
            "{'parameters': {'c': 0.8}, 'discrete': {'q': 2}, 'start': {'w': 1}, 'equations': {'v':"
                + " 'q-v', 'w': '-w'}, 'resets': [{'rising': 'v-1', 'set': {'v': '0'}}, {'rising':"
                + " 'v-0.5', 'when': 'w>c', 'set': {'q': '3'}}]}");
    assertThat(FINDER.follow(FINDER.find(model, DEFAULTS), DEFAULTS.withParameter("c", 0.7)))
        .isEmpty();
  }

  @Test
  void strongerPulseIsRunAndNotTakenForItsNeighbour() {
    Model model =
        ode("par d=0.1", "v'=2+q-v", "q'=-q*(q-0.5)*(q-1)+d*heav(2-t)", "global 1 v-1 {v=0}");
    assertThat(FINDER.follow(FINDER.find(model, DEFAULTS), DEFAULTS.withParameter("d", 0.5)))
        .isEmpty();
  }
}
