package org.saltus.orbit.family;

import java.util.HashMap;
import java.util.Map;
import org.saltus.numerics.Vectors;

/**
 * A direction along a family that outlasts a change of the mesh.
 *
 * @param displacements how each node moves, in the model's units; one that is not there stays put
 * @param period how the period changes
 * @param parameter how the parameter changes, as a share of its span
 */
record Heading(Map<Leg.Node, double[]> displacements, double period, double parameter) {
  /** The heading along which only the parameter rises. */
  static final Heading RISING = new Heading(Map.of(), 0, 1);

  /** The heading of a change of a chain's unknowns. */
  static Heading of(double[] change, Chain chain, Units units) {
    Map<Leg.Node, double[]> displacements = new HashMap<>();
    for (int k = 0; k < chain.legs().size(); k++) {
      displacements.put(chain.leg(k).node(), units.displacement(change, k));
    }
    return new Heading(displacements, units.lengthening(change), change[change.length - 1]);
  }

  /** The same, with only the nodes that another heading has. */
  Heading onNodesOf(Heading other) {
    Map<Leg.Node, double[]> shared = new HashMap<>(displacements);
    shared.keySet().retainAll(other.displacements.keySet());
    return new Heading(shared, period, parameter);
  }

  /**
   * The change of a chain's unknowns that it stands for. Every leg takes its share of the period's.
   */
  double[] change(Chain chain, Units units) {
    double[] change = {};
    for (int k = 0; k < chain.legs().size(); k++) {
      Leg leg = chain.leg(k);
      double[] own =
          Vectors.joined(
              displacements.getOrDefault(leg.node(), new double[chain.scale().length]),
              new double[] {period * leg.duration() / chain.period()});
      change = Vectors.joined(change, Vectors.quotient(own, units.ofLeg[k]));
    }
    return Vectors.joined(change, new double[] {parameter});
  }
}
