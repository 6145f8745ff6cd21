package org.saltus.flow;

import static org.saltus.flow.FlowThresholds.ForSaltation.UNCHANGED;
import static org.saltus.flow.FlowThresholds.ForSurfaces.SURFACE_ROUNDING;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.model.Model;
import org.saltus.support.numeric.Matrices;
import org.saltus.support.numeric.Vectors;

/**
 * What one crossing does to small displacements. With the normal n, the fields F⁻ and F⁺ and the
 * reset R, the saltation matrix is S = DR + (F⁺ - DR F⁻) nᵀ / (n·F⁻). Leaving a slide, the
 * displacement is first put back on the surface.
 */
public final class Saltation {

  private final SurfaceCrossing crossing;
  private final Regime regime;
  private final double[] x;
  private final double[] scale;
  private final double[] normal;
  private final double[] before;
  private final double[] after;
  private final double[][] resetJacobian;

  /** F⁺ - DR F⁻, with exact zeros where the field is continuous. */
  private final double[] change;

  /** The saltation of this crossing, for variables of this scale. */
  public Saltation(SurfaceCrossing crossing, double[] scale) {
    this.crossing = crossing;
    this.scale = scale;
    regime = crossing.before().regime();
    x = crossing.before().x();
    normal =
        new Surfaces(regime.model(), crossing.boundary().view(), x, regime.constants(), scale)
            .gradient(crossing.boundary().index());
    before = regime.field(x);
    after = crossing.after().regime().field(crossing.after().x());
    double[][] product = Matrices.identity(x.length);
    for (SurfaceCrossing.Firing firing : crossing.firings()) {
      product = Matrices.product(jacobian(firing), product);
    }
    resetJacobian = product;
    double[] carried = Matrices.times(resetJacobian, before);
    boolean continuous =
        crossing.boundary().isLiftOff()
            || (!crossing.resets() && same(carried, after, regime.jacobian(x)));
    change = continuous ? new double[x.length] : Vectors.minus(after, carried);
  }

  /** The product of the saltation matrices of these crossings. */
  public static double[][] of(List<SurfaceCrossing> crossings, double[] scale) {
    double[][] product = Matrices.identity(scale.length);
    for (SurfaceCrossing crossing : crossings) {
      product = Matrices.product(new Saltation(crossing, scale).matrix(), product);
    }
    return product;
  }

  /** The gradient of the switching function. */
  public double[] normal() {
    return normal;
  }

  /** F⁻. */
  public double[] fieldBefore() {
    return before;
  }

  /** F⁺. */
  public double[] fieldAfter() {
    return after;
  }

  /**
   * Whether the state and the field are continuous, so that the surface's direction is immaterial.
   */
  public boolean isContinuous() {
    return !crossing.resets() && Vectors.largest(change) == 0;
  }

  /** Whether nothing changes at all: neither the field, nor its Jacobian, nor any slide. */
  public boolean isSilent() {
    Position next = crossing.after();
    if (!isContinuous() || regime.slides().size() != next.regime().slides().size()) {
      return false;
    }
    double[][] jacobian = regime.jacobian(x);
    double[][] ours = Matrices.scaled(jacobian, scale);
    double[][] theirs = Matrices.scaled(next.regime().jacobian(next.x()), scale);
    for (int i = 0; i < x.length; i++) {
      if (!(Vectors.largest(Vectors.minus(ours[i], theirs[i]))
          <= UNCHANGED * (Vectors.largest(ours[i]) + Math.abs(before[i]) / scale[i]))) {
        return false;
      }
    }
    return IntStream.range(0, regime.slides().size())
        .allMatch(
            i ->
                same(
                    regime.sliding(x).jumps()[i],
                    next.regime().sliding(next.x()).jumps()[i],
                    jacobian));
  }

  /** S. */
  public double[][] matrix() {
    return withChange(change);
  }

  /** The derivative of the point after the crossing by a displacement before it. */
  public double[][] landingMatrix() {
    return withChange(Vectors.times(-1, Matrices.times(resetJacobian, before)));
  }

  private double[][] withChange(double[] jump) {
    double rate = Vectors.dot(normal, before);
    double[][] s = Matrices.zeros(x.length, x.length);
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        double term = jump[i] == 0 ? 0 : jump[i] * normal[j] / rate;
        // What cancels to rounding is an exact zero, on which the singularity of S turns.
        s[i][j] =
            Math.abs(resetJacobian[i][j] + term) < SURFACE_ROUNDING * Math.abs(term)
                ? 0
                : resetJacobian[i][j] + term;
      }
    }
    return regime.isSliding() ? Matrices.product(s, regime.sliding(x).projection()) : s;
  }

  /**
   * Carries a displacement of the variables across, along with a change of the constants, of which
   * the resets update the discrete part in place.
   */
  public double[] push(double[] displacement, double[] constants) {
    Model model = regime.model();
    double[] moved =
        regime.isSliding()
            ? Matrices.times(regime.sliding(x).projection(), displacement)
            : displacement.clone();
    double surface = 0;
    double[] h = new double[model.switches().size()];
    for (int k : nonzero(constants)) {
      if (regime.isSliding()) {
        Vectors.add(moved, constants[k], regime.sliding(x).parameterShift(k));
      }
      model.switching(crossing.boundary().view()).parameterDerivative(x, regime.constants(), k, h);
      surface += constants[k] * h[crossing.boundary().index()];
    }
    double earlier = (Vectors.dot(normal, moved) + surface) / Vectors.dot(normal, before);
    int discrete = model.declaration().discrete().size();
    for (SurfaceCrossing.Firing firing : crossing.firings()) {
      double[] state = Arrays.copyOf(Matrices.times(jacobian(firing), moved), x.length + discrete);
      double[] partial = new double[state.length];
      for (int k : nonzero(constants)) {
        firing.reset().parameterDerivative(firing.x(), firing.p(), k, partial);
        Vectors.add(state, constants[k], partial);
      }
      moved = Arrays.copyOf(state, x.length);
      System.arraycopy(state, x.length, constants, constants.length - discrete, discrete);
    }
    return Vectors.largest(change) == 0 ? moved : Vectors.plus(moved, earlier, change);
  }

  private static int[] nonzero(double[] values) {
    return IntStream.range(0, values.length).filter(k -> values[k] != 0).toArray();
  }

  private double[][] jacobian(SurfaceCrossing.Firing firing) {
    double[][] jacobian =
        Matrices.zeros(x.length + regime.model().declaration().discrete().size(), x.length);
    firing.reset().jacobian(firing.x(), firing.p(), jacobian);
    for (int i = x.length; i < jacobian.length; i++) {
      if (Vectors.largest(jacobian[i]) != 0) {
        throw new SaltusException(
            Reason.UNSUPPORTED,
            "The reset at "
                + crossing.surface()
                + " sets discrete state from the variables. Declare that state as a variable with"
                + " derivative 0.");
      }
    }
    return Arrays.copyOf(jacobian, x.length);
  }

  private boolean same(double[] a, double[] b, double[][] jacobian) {
    for (int i = 0; i < a.length; i++) {
      if (!(Math.abs(a[i] - b[i])
          <= UNCHANGED * (Math.abs(a[i]) + Vectors.absoluteDot(jacobian[i], scale))
              + SURFACE_ROUNDING * Vectors.size(a, scale) * scale[i])) {
        return false;
      }
    }
    return true;
  }
}
