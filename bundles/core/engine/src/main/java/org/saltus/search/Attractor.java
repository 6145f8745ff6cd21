package org.saltus.search;

import java.util.Arrays;
import org.saltus.flow.Gauges;
import org.saltus.flow.Regime;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * An equilibrium that a trajectory may come to, with its linearisation. Distances from it are
 * measured in given sizes.
 */
final class Attractor {
  /** Near enough to it, nonlinear terms are below this share of its slowest decay. */
  static final double LINEAR = 0.1;

  /** A trajectory is caught only within this share of the sizes. */
  private static final double NEAR = 1e-2;

  /** On its way in, it may swing out to this many times its distance. */
  private static final double SWING = 3;

  private final Regime regime;
  private final double[] rest;
  private final double[] size;
  private final double[][] jacobian;
  private final double decay;

  /** The distance to the nearest boundary; not positive if the equilibrium is beyond one. */
  private final double room;

  Attractor(Regime regime, double[] rest, double[] size, DecayRate decayRate) {
    this.regime = regime;
    this.rest = rest;
    this.size = size;
    jacobian = regime.restoring(rest);
    decay = decayRate.of(jacobian);
    double[] gauges = new double[regime.boundaries().size()];
    regime.gauges(rest, new double[regime.model().switches().size()], gauges);
    room =
        Arrays.stream(Vectors.quotient(gauges, Gauges.sizes(regime, rest, size)))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
  }

  double[] point() {
    return rest;
  }

  /** The rate of its slowest mode's decay. */
  double decay() {
    return decay;
  }

  /** Whether it lies in the regime whose field it is an equilibrium of. */
  boolean isReal() {
    return room > 0;
  }

  /** Whether its linearisation decides the motion at a point. */
  boolean isLinearAt(double[] x) {
    double[] offset = Vectors.minus(x, rest);
    return Vectors.distance(regime.field(x), Matrices.times(jacobian, offset), size)
        <= LINEAR * decay * Vectors.size(offset, size);
  }

  /** Whether a trajectory through this point can only come to it. */
  boolean catches(Regime other, double[] x) {
    return Vectors.distance(x, rest, size) < Math.min(NEAR, room / SWING)
        && other.isLike(regime)
        && isLinearAt(x);
  }
}
