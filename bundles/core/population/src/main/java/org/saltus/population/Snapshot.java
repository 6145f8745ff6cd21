package org.saltus.population;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.saltus.cycle.State;
import org.saltus.cycle.Trajectory;

/** A simulated population at one time. Immutable. */
public final class Snapshot {
  private final List<Population.Node> nodes;
  private final double time;
  private final List<State> states;

  /** The whole as one oscillator; null if pulses on their way are a part of the state. */
  private final @Nullable JointOscillator joint;

  Snapshot(
      List<Population.Node> nodes,
      double time,
      List<State> states,
      @Nullable JointOscillator joint) {
    this.nodes = nodes;
    this.time = time;
    this.states = states;
    this.joint = joint;
  }

  /** The time since the start. */
  public double time() {
    return time;
  }

  /** The state of a node, in the variables of its cycle. */
  public State state(int node) {
    return nodes.get(node).cell().toCycle(states.get(node));
  }

  /** The population so much later; empty if it has pulses. */
  public Optional<Snapshot> after(double duration) {
    return Optional.ofNullable(joint)
        .map(
            all ->
                new Snapshot(
                    nodes,
                    time + duration,
                    all.parts(all.oscillator.advance(all.joined(states), duration)),
                    all));
  }

  /** The whole's trajectory from here; empty if it has pulses. */
  public Optional<Trajectory> trajectory(double duration) {
    return Optional.ofNullable(joint)
        .map(all -> all.oscillator.simulate(all.joined(states), duration));
  }
}
