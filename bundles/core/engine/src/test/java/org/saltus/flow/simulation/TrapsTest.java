package org.saltus.flow.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.model;
import static org.saltus.testing.Workbench.ode;

import org.junit.jupiter.api.Test;
import org.saltus.cycle.Crossing;
import org.saltus.cycle.Oscillator;
import org.saltus.cycle.Piece;
import org.saltus.cycle.Trajectory;
import org.saltus.model.Model;

/** One small test for each trap in docs/method.md. */
class TrapsTest {

  private static double[] eventTimes(Model model, double duration) {
    return SIMULATOR.prepare(model, DEFAULTS).simulate(duration).crossings().stream()
        .mapToDouble(Crossing::time)
        .toArray();
  }

  @Test
  void fieldThatEndsAtItsBoundaryIsStillCrossed() {
    // A tank that drains by Torricelli's law reaches the level 1 with speed 1.
    assertThat(eventTimes(ode("x'=if(x>1)then(-1-sqrt(2*x-2))else(-0.5)", "init x=1.5"), 1))
        .containsExactly(new double[] {1 - Math.log(2)}, within(1e-8));
  }

  @Test
  void startOnABoundaryTakesTheSideThatTheFlowGoesTo() {
    assertThat(SIMULATOR.prepare(ode("x'=-1-heav(x)"), DEFAULTS).simulate(1).stateAt(1).variables())
        .containsExactly(new double[] {-1}, within(1e-14));
  }

  @Test
  void fastSwitchingFunctionIsFollowedThoughTheFieldAllowsLongSteps() {
    assertThat(eventTimes(ode("x'=1", "y'=heav(sin(200*x)-0.99)-0*y", "z'=y-z+x"), 2 * Math.PI))
        .hasSize(400);
  }

  @Test
  void exponentialOfASingularMatrixIsExact() {
    assertThat(
            SIMULATOR
                .prepare(ode("x'=v", "v'=-3+0*x", "z'=x-z", "init x=1,v=2"), DEFAULTS)
                .simulate(10)
                .stateAt(10)
                .variables()[0])
        .isCloseTo(1 + 20 - 150, within(1e-12));
  }

  @Test
  void stiffAffineModeTakesLongExactSteps() {
    Trajectory trajectory =
        SIMULATOR.prepare(ode("x'=-x", "y'=1e9*(x-y)", "init x=1"), DEFAULTS).simulate(2);
    assertThat(trajectory.stateAt(2).variables()[1])
        .isCloseTo(Math.exp(-2) / (1 - 1e-9), within(1e-15));
    assertThat(trajectory.pieces().stream().mapToInt(piece -> piece.knots().length).sum())
        .isLessThan(200);
  }

  @Test
  void eventExactlyAtTheStartFires() {
    assertThat(
            eventTimes(
                json(
                    "{'start': {'v': 1}, 'equations': {'v': '2 - v'}, 'resets': [{'rising': 'v -"
                        + " 1', 'set': {'v': '0'}}]}"),
                1))
        .containsExactly(new double[] {Math.log(2)}, within(1e-14));
  }

  @Test
  void eventExactlyAtTheEndOfAStepIsFoundOnce() {
    Oscillator smooth = SIMULATOR.prepare(ode("x'=2-x", "y'=x-y", "init x=1"), DEFAULTS);
    Piece piece = smooth.simulate(10).pieces().get(0);
    double end = piece.knots()[1];
    Model model = ode("x'=2-x", "y'=x-y+heav(x-" + piece.state(end)[0] + ")", "init x=1");
    assertThat(eventTimes(model, 10)).containsExactly(new double[] {end}, within(1e-13));
  }
}
