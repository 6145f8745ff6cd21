package org.saltus.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.saltus.testing.Workbench.DEFAULTS;
import static org.saltus.testing.Workbench.FINDER;
import static org.saltus.testing.Workbench.SIMULATOR;
import static org.saltus.testing.Workbench.json;
import static org.saltus.testing.Workbench.ode;
import static org.saltus.testing.Workbench.period;
import static org.saltus.testing.Workbench.refusal;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.saltus.Reason;
import org.saltus.cycle.LimitCycle;
import org.saltus.cycle.Trajectory;
import org.saltus.model.Model;

/** Impacts that end in contact, and resets with a guard. */
class ContactTest {
  private static Model ball(String force, double restitution) {
    return json(
        "{'start': {'x': 1}, 'equations': {'x': 'v', 'v': '%s'}, 'resets': [{'falling': 'x', 'set': {'v': '-%s * v'}}]}"
            .formatted(force, restitution));
  }

  private static Model onAWall(double restitution) {
    return json(
        ("{'start': {'x': 0.5}, 'equations': {'x': 'v', 'v': 'if(x <= 0 and v == 0 and cos(0.4*t) <"
             + " 0, 0, cos(0.4*t) - x)'}, 'resets': [{'falling': 'x', 'set': {'v': '-%s * v'}}]}")
            .formatted(restitution));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 0.9})
  void ballRestsAfterItsBouncesInTheBranchThatTheModelHas(double restitution) {
    Trajectory trajectory =
        SIMULATOR
            .prepareWhole(ball("if(x <= 0 and v == 0, 0, -1)", restitution), DEFAULTS)
            .simulate(40);
    assertThat(trajectory.stateAt(40).variables())
        .containsExactly(new double[] {0, 0}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "-1 - 0.1*v*abs(v)", "-1 - 0.1*sign(v)"})
  void ballWithNoRestingBranchNeverPassesTheFloor(String force) {
    Trajectory trajectory = SIMULATOR.prepareWhole(ball(force, 0.8), DEFAULTS).simulate(40);
    assertThat(trajectory.duration()).isLessThan(13);
    assertThat(trajectory.stateAt(trajectory.duration()).variables()[0]).isCloseTo(0, within(1e-9));
    assertThat(refusal(() -> period(ball(force, 0.8))).reason()).isEqualTo(Reason.ZENO);
  }

  /**
   * After contact the mass leaves at t = -π/0.8 from rest, which fixes it at t = 0 in closed form.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void cycleThroughContactForgetsItsStart(double restitution) {
    LimitCycle cycle = FINDER.find(onAWall(restitution), DEFAULTS);
    double free = Math.PI / 0.8;
    assertThat(cycle.period()).isCloseTo(5 * Math.PI, within(1e-9));
    assertThat(cycle.stateAt(0).variables()[0])
        .isCloseTo((1 - 0.4 * Math.sin(free)) / 0.84, within(1e-8));
    assertThat(cycle.multipliers().get(1).modulus()).isZero();
  }

  @Test
  void ballRidesOnATableThatMoves() {
    Model ball =
        json(
            "{'start': {'x': 0.5}, 'equations': {'x': 'v', 'v': 'if(x <= sin(t)/2 and v =="
                + " cos(t)/2, -sin(t)/2, -1)'}, 'resets': [{'falling': 'x - sin(t)/2', 'set': {'v':"
                + " 'cos(t)/2'}}]}");
    assertThat(SIMULATOR.prepareWhole(ball, DEFAULTS).simulate(10).stateAt(10).variables()[0])
        .isCloseTo(Math.sin(10) / 2, within(1e-9));
  }

  /** The ball leaves where the table falls faster than it would, at sin(t) = 1/1.2. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void ballLeavesAShakenTableAndComesBackToRest(double restitution) {
    LimitCycle cycle =
        FINDER.find(
            json(
                ("{'start': {'x': 0.5}, 'definitions': {'s': '1.2*sin(t)', 'u': '1.2*cos(t)'},"
                     + " 'equations': {'x': 'v', 'v': 'if(x <= s and v == u and s < 1, -s, -1)'},"
                     + " 'resets': [{'falling': 'x - s', 'set': {'v': 'u - %s*(v - u)'}}]}")
                    .formatted(restitution)),
            DEFAULTS);
    double flight = Math.PI / 2 - Math.asin(1 / 1.2);
    assertThat(cycle.stateAt(0.25).variables()[0])
        .isCloseTo(1 + Math.sqrt(0.44) * flight - flight * flight / 2, within(1e-9));
    assertThat(cycle.multipliers().get(1).modulus()).isZero();
  }

  /**
   * On the surface w = x/10, and the plane keeps the multiplier that Liouville's formula gives it.
   */
  @ParameterizedTest
  @ValueSource(strings = {"0", "w - x/10"})
  void cycleThatSlidesAllTheWayRoundHasTheMultiplierZero(String feedback) {
    LimitCycle cycle =
        FINDER.find(
            ode(
                "x'=x*(1-x^2-y^2)-y+" + feedback,
                "y'=y*(1-x^2-y^2)+x",
                "w'=-sign(w-0.1*x)",
                "init x=1"),
            DEFAULTS);
    assertThat(cycle.multipliers().get(1).re()).isCloseTo(Math.exp(-4 * Math.PI), within(1e-12));
    assertThat(cycle.multipliers().get(2).modulus()).isZero();
  }

  @Test
  void guardIsTestedAtTheSurfaceAndIsNoSurfaceItself() {
    LimitCycle cycle =
        FINDER.find(
            json(
                "{'start': {'x': 1}, 'equations': {'x': '-y', 'y': 'x'}, 'resets': [{'rising': 'y -"
                    + " 0.6', 'when': 'x < 0', 'set': {'x': '9'}}, {'falling': 'y', 'when': 'x <"
                    + " 0.5', 'set': {'x': '1'}}]}"),
            DEFAULTS);
    assertThat(cycle.period()).isCloseTo(Math.PI, within(1e-10));
    assertThat(cycle.crossings()).hasSize(1);
  }

  /** Garcia, Chatterjee, Ruina and Coleman (1998) give the stance angle at the slope 0.009. */
  @Test
  void walkerHasThePublishedStanceAngle() {
    Model walker =
        json(
            "{'start': {'th': 0.2, 'thd': -0.2, 'ph': 0.4, 'phd': -0.016}, 'equations': {'th':"
                + " 'thd', 'thd': 'sin(th-0.009)', 'ph': 'phd', 'phd':"
                + " 'sin(th-0.009)+(thd^2-cos(th-0.009))*sin(ph)'}, 'resets': [{'rising':"
                + " 'ph-2*th', 'when': 'th < -0.05', 'set': {'th': '-th', 'thd': 'cos(2*th)*thd',"
                + " 'ph': '-2*th', 'phd': 'cos(2*th)*(1-cos(2*th))*thd'}}]}");
    assertThat(FINDER.find(walker, DEFAULTS).stateAt(0).variables()[0])
        .isCloseTo(0.200311, within(1e-6));
  }

  @Test
  void forcedFrictionSticksFromItsOwnStart() {
    LimitCycle cycle =
        FINDER.find(ode("x'=v", "v'=-x-0.8*sign(v)+sin(0.3*t)"), DEFAULTS.withStart("x", 0));
    assertThat(cycle.stateAt(0).variables()[0]).isCloseTo(-0.6238789981782653, within(1e-8));
  }

  /** The bounces take 2/(1 - r), and then the timer runs for 1. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.99})
  void timerOfTheContactWaitsForTheLastBounce(double restitution) {
    Model ball =
        json(
            ("{'equations': {'x': 'v', 'v': 'if(x<=0 and v==0,0,-1)', 'c': 'if(x<=0 and"
                    + " v==0,1,0)'}, 'resets': [{'falling': 'x', 'set': {'v': '-%s*v'}}, {'rising':"
                    + " 'c-1', 'set': {'c': '0', 'v': 'v+1'}}]}")
                .formatted(restitution));
    assertThat(period(ball) / (2 / (1 - restitution) + 1)).isCloseTo(1, within(1e-9));
  }
}
