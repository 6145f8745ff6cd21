package org.saltus.flow;

import java.util.Arrays;
import java.util.BitSet;
import org.saltus.integration.Step;
import org.saltus.numerics.Vectors;

/**
 * What the errors along one piece are measured against: variable i may err in a step by the
 * tolerance times its distance from {@code centre[i]}, plus {@code floor[i]}.
 *
 * @param centre what the integrator's variables are measured from
 * @param floor the floors
 * @param small the variables that keep their relative accuracy however small they get
 */
public record ErrorControl(double[] centre, double[] floor, BitSet small) {
  /**
   * The control for a piece from x. An exact integrator has no errors that an offset could enlarge.
   */
  static ErrorControl of(Scale scale, double tolerance, double[] x, BitSet small, boolean exact) {
    double[] centre = new double[x.length];
    double[] floor = scale.floorAt(tolerance);
    for (int i = 0; i < x.length; i++) {
      boolean near = Math.abs(x[i] - scale.centre()[i]) < Math.abs(x[i]) / 2;
      centre[i] = near && !exact ? scale.centre()[i] : 0;
      floor[i] = small.get(i) && x[i] != 0 ? SmallVariables.FLOOR : floor[i];
    }
    return new ErrorControl(centre, floor, small);
  }

  /** For each variable, the error allowed in a step at x, per unit of tolerance. */
  public double[] allowedAt(double[] x) {
    double[] allowed = new double[x.length];
    Arrays.setAll(allowed, i -> Math.abs(x[i] - centre[i]) + floor[i]);
    return allowed;
  }

  /** The same step in the model's own variables. */
  Step uncentred(Step step) {
    return Vectors.largest(centre) == 0 ? step : new Shifted(step, centre);
  }

  /** A step, with a vector added to its values. */
  record Shifted(Step step, double[] centre) implements Step {
    @Override
    public double start() {
      return step.start();
    }

    @Override
    public double end() {
      return step.end();
    }

    @Override
    public void at(double time, double[] out) {
      step.at(time, out);
      Vectors.add(out, 1, centre);
    }
  }
}
