package org.saltus.orbit.family;

import org.jspecify.annotations.Nullable;

/**
 * How a step along a family has left the tangent.
 *
 * @param turn the angle by the corrector's rough derivative, which overstates it near a Hopf point
 * @param stray the angle that its distance from the tangent implies
 * @param solution where it ended, if that shows the family's curvature
 * @param length its length
 */
record Bend(double turn, double stray, Corrector.@Nullable Solution solution, double length) {
  static Bend of(double angle) {
    return new Bend(0, angle, null, 0);
  }

  /**
   * What the next step should add to the tangent, by the square of its length. It is zero if the
   * mesh has changed.
   */
  double[] bow(ShootingJacobian next) {
    double[][] units = next.units.ofLeg;
    int width = units[0].length;
    double[] bow = new double[units.length * width + 1];
    if (solution != null && next.chain.hasNodesOf(solution.chain())) {
      double[][] before = solution.jacobian().units.ofLeg;
      for (int i = 0; i < bow.length; i++) {
        double ratio =
            i < bow.length - 1 ? before[i / width][i % width] / units[i / width][i % width] : 1;
        bow[i] = ratio * solution.change()[i] / (length * length);
      }
    }
    return bow;
  }
}
