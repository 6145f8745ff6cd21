package org.saltus.orbit.family;

import org.saltus.numerics.Vectors;

/**
 * The inner product of changes of a chain's unknowns, by which a family is measured. It takes the
 * mean over the nodes and the variables, each against its range, and adds the period and the
 * parameter.
 */
record Arclength(Chain chain, Units units) {
  /** A relative change of the period counts this much, so that a long period is soon reached. */
  private static final double WEIGHT_OF_PERIOD = 0.4;

  /** The weights whose product with a second change is its inner product with this one. */
  double[] weights(double[] change) {
    double[] reach = chain.reach();
    int n = reach.length;
    int count = chain.legs().size();
    double ofPeriod = Math.pow(WEIGHT_OF_PERIOD / chain.period(), 2) * units.lengthening(change);
    double[] weights = change.clone();
    for (int k = 0; k < count; k++) {
      double[] unit = units.ofLeg[k];
      for (int i = 0; i < n; i++) {
        weights[k * (n + 1) + i] *= 2 * Math.pow(unit[i] / reach[i], 2) / (count * n);
      }
      weights[k * (n + 1) + n] = ofPeriod * unit[n];
    }
    return weights;
  }

  double dot(double[] first, double[] second) {
    return Vectors.dot(weights(first), second);
  }

  double length(double[] change) {
    return Math.sqrt(dot(change, change));
  }

  double[] normalised(double[] change) {
    double[] bounded = Vectors.unit(change);
    return Vectors.times(1 / length(bounded), bounded);
  }

  /** A change, less its part along a direction of unit length. */
  double[] across(double[] change, double[] direction) {
    return Vectors.plus(change, -dot(direction, change), direction);
  }

  /** The angle between the lines of two changes, from 0 to π/2. */
  double angle(double[] first, double[] second) {
    return Math.acos(Math.min(1, Math.abs(dot(normalised(first), normalised(second)))));
  }
}
