package org.saltus.coupling.analyzer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.coupling.Course;
import org.saltus.coupling.Drive;
import org.saltus.coupling.InteractionFunction;
import org.saltus.coupling.Link;
import org.saltus.coupling.LockedState;
import org.saltus.iprc.PhaseResponse;
import org.saltus.model.FormulaCompiler;
import org.saltus.model.Model;
import org.saltus.numerics.Phases;
import org.saltus.testing.Workbench;

/** Leaky integrate-and-fire cells, v' = I - v, whose iPRC is exp(θT) / IT. */
class PulseTest {
  private static final double INPUT = 1.5;
  private static final double PERIOD = Math.log(INPUT / (INPUT - 1));

  private static InteractionFunction pair(Model model, String pulse, double delay) {
    PhaseResponse response = Workbench.response(model);
    Drive terms =
        Workbench.COUPLINGS.drive(
            response.cycle().oscillator().model(), FormulaCompiler.Scope.PAIR, List.of(pulse));
    return Workbench.COUPLINGS.interaction(
        response, new Link(Optional.empty(), Optional.of(terms), delay), false);
  }

  private static InteractionFunction cells(String pulse, double delay) {
    return pair(Workbench.ode("v'=1.5-v", "global 1 v-1 {v=0}"), pulse, delay);
  }

  private static double[] last(Course course) {
    double[][] states = course.simulation().orElseThrow().states().toArray();
    return states[states.length - 1];
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2, 3.7})
  void interactionIsTheShiftedResponse(double delay) {
    InteractionFunction pair = cells("v:other.v*(2-v)", delay);
    for (double phase : new double[] {0.03, 0.3, 0.55, 0.9}) {
      double growth = Math.exp(Phases.wrapped(delay / PERIOD - phase) * PERIOD);
      double kick = 2 - INPUT * (1 - 1 / growth);
      assertThat(pair.at(phase))
          .isCloseTo(kick * growth / (INPUT * PERIOD * PERIOD), within(1e-10));
    }
  }

  @Test
  void excitationSynchronisesInFiniteTimeAndInhibitionAlternates() {
    List<LockedState> excited = cells("v:1", 0).lockedStates(0.01, 0);
    assertThat(excited).extracting(LockedState::phase).containsExactly(0.0, 0.5);
    assertThat(excited.get(0).rateAbove()).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(cells("v:1", 0).lockedStates(-0.01, 0).get(1).rateAbove())
        .isCloseTo(0.02 * Math.exp(PERIOD / 2) / (INPUT * PERIOD), within(1e-8));
  }

  @Test
  void delayedExcitationLocksOneDelayApart() {
    InteractionFunction pair = cells("v:1", 0.2);
    assertThat(
            pair.lockedStates(0.01, 0).stream()
                .filter(LockedState::isStable)
                .mapToDouble(LockedState::phase)
                .toArray())
        .containsExactly(new double[] {0.2 / PERIOD, 1 - 0.2 / PERIOD}, within(1e-9));
    // The follower is pushed over as the pulse arrives, and its own pulse reaches the leader 2 D
    // after that fired.
    double period = -Math.log((INPUT - 1) / (INPUT - 0.01 * Math.exp(0.4)));
    double[][] states =
        pair.simulate(0.01, 0, 0.3, 200 * period, 200)
            .simulation()
            .orElseThrow()
            .states()
            .toArray();
    assertThat(states[200]).containsExactly(states[150], within(1e-9));
    assertThat(states[200][0]).isNotCloseTo(states[200][1], within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"0, 0.5", "0.2, 0"})
  void inhibitedPairHasThePeriodOfItsClosedForm(double delay, double difference) {
    double strength = -0.05;
    double half =
        (strength + Math.sqrt(strength * strength + 4 * INPUT * (INPUT - 1))) / (2 * INPUT);
    double period =
        delay == 0
            ? -2 * Math.log(half)
            : -Math.log((INPUT - 1) / (INPUT - strength * Math.exp(delay)));
    Course course = cells("v:1", delay).simulate(strength, 0, 0.1, 600 * period, 60);
    assertThat(last(course))
        .containsExactly(course.simulation().orElseThrow().states().toArray()[50], within(1e-9));
    assertThat(Phases.apart(course.simulation().orElseThrow().differences()[60], difference))
        .isLessThan(0.05);
  }

  @Test
  void pulseDuringTheRefractoryPeriodIsLostIfTheExpressionSaysSo() {
    InteractionFunction pair = pair(Workbench.model("refractory-lif"), "v:r<=0", 0.1);
    assertThat(pair.at(0)).isZero();
    double[] differences =
        pair.simulate(0.05, 0, 0.02, 50, 10).simulation().orElseThrow().differences();
    assertThat(differences[10]).isCloseTo(0.02, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"van-der-pol|y:1", "mckean|v:1", "glass|x:1+other.y"})
  void oscillatorWithoutResetFiresAtPhaseZero(String name, String pulse) {
    InteractionFunction pair = pair(Workbench.model(name), pulse, 0.3);
    double strength = 5e-4 / pair.largestDrift() / pair.response().cycle().period();
    Course course = pair.simulate(strength, 0, 0.3, 0.1 / strength / pair.largestDrift(), 10);
    double moved = Phases.apart(course.predicted()[10], 0.3);
    assertThat(course.simulation().orElseThrow().gap()).isLessThan(Math.max(0.1 * moved, 2e-3));
  }

  @Test
  void pulsesThatSetEachOtherOffEndTheCourse() {
    assertThat(
            cells("v:1", 0)
                .simulate(2, 0, 0.3, 5, 10)
                .simulation()
                .orElseThrow()
                .stop()
                .orElseThrow())
        .contains("set each other off");
  }

  @Test
  void delayedDriveIsRefusedByNameOnlyInSimulation() {
    PhaseResponse response = Workbench.response(Workbench.model("mckean"));
    Link link =
        Link.of(Workbench.COUPLINGS.coupling(response.cycle().oscillator().model(), "diffusive"));
    InteractionFunction late =
        Workbench.COUPLINGS.interaction(
            response, link.withDelay(response.cycle().period() / 4), false);
    assertThat(late.at(0.4))
        .isCloseTo(Workbench.COUPLINGS.interaction(response, link, false).at(0.15), within(1e-12));
    assertThat(Workbench.refusal(() -> late.simulate(0.01, 0, 0.3, 5, 10)))
        .hasMessageContaining("delayed drive");
  }
}
