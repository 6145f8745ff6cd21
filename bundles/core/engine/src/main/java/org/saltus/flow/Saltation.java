package org.saltus.flow;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.SparseMatrix;
import org.saltus.model.Model;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lazy;
import org.saltus.support.Lists;

/**
 * What one crossing does to small displacements. With the normal n, the fields F⁻ and F⁺ and the
 * reset R, the saltation matrix is S = DR + (F⁺ - DR F⁻) nᵀ / (n·F⁻). Leaving a slide, the
 * displacement is first put back on the surface.
 */
public final class Saltation {
  /** A change below this share of the terms that make it up is rounding. */
  private static final double UNCHANGED = 1e-12;

  private final SurfaceCrossing crossing;
  private final Regime regime;
  private final double[] x;
  private final double[] scale;
  private final double[] normal;
  private final double[] before;
  private final double[] after;
  private final SparseMatrix resetJacobian;

  /** F⁺ - DR F⁻, with exact zeros where the field is continuous. */
  private final double[] change;

  private final Lazy<SparseMatrix> matrix = new Lazy<>(this::whole);

  Saltation(SurfaceCrossing crossing, double[] scale) {
    this.crossing = crossing;
    this.scale = scale;
    regime = crossing.before().regime();
    x = crossing.before().x();
    normal =
        new Surfaces(regime.model(), crossing.boundary().view(), x, regime.constants(), scale)
            .gradient(crossing.boundary().index());
    before = regime.field(x);
    after = crossing.after().regime().field(crossing.after().x());
    resetJacobian = product(Lists.map(crossing.firings(), this::jacobian), x.length);
    double[] carried = Matrices.times(resetJacobian, before);
    boolean continuous =
        crossing.boundary().isLiftOff()
            || (!crossing.resets() && same(carried, after, regime.jacobian(x)));
    change = continuous ? new double[x.length] : Vectors.minus(after, carried);
  }

  /** The product of the saltation matrices of these crossings. */
  public static SparseMatrix of(List<SurfaceCrossing> crossings, double[] scale) {
    return product(
        Lists.map(crossings, crossing -> crossing.saltation(scale).matrix()), scale.length);
  }

  /** The product of matrices of this size, the first of which acts first. */
  public static SparseMatrix product(List<SparseMatrix> factors, int size) {
    SparseMatrix product = factors.isEmpty() ? SparseMatrix.identity(size) : factors.get(0);
    for (int k = 1; k < factors.size(); k++) {
      product = SparseMatrix.of(Matrices.product(factors.get(k).toArray(), product.toArray()));
    }
    return product;
  }

  boolean hasScale(double[] other) {
    return Arrays.equals(scale, other);
  }

  /** The gradient of the switching function. */
  public double[] normal() {
    return normal;
  }

  /** DR. */
  public SparseMatrix resetJacobian() {
    return resetJacobian;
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
    SparseMatrix jacobian = regime.jacobian(x);
    SparseMatrix theirs = next.regime().jacobian(next.x());
    for (int i = 0; i < x.length; i++) {
      if (!(largestChange(jacobian, theirs, i)
          <= UNCHANGED * (largestChange(jacobian, null, i) + Math.abs(before[i])))) {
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
  public SparseMatrix matrix() {
    return matrix.get();
  }

  private SparseMatrix whole() {
    SparseMatrix own = withChange(change);
    return landsHeld() ? SparseMatrix.of(Matrices.product(landing(), own.toArray())) : own;
  }

  /** Whether a reset puts the state where it is held, so that a nudged one is held as well. */
  private boolean landsHeld() {
    return crossing.resets() && crossing.after().regime().isHeld();
  }

  private double[][] landing() {
    return crossing.after().regime().projection(crossing.after().x());
  }

  /** The derivative of the point after the crossing by a displacement before it. */
  public SparseMatrix landingMatrix() {
    return withChange(Vectors.times(-1, Matrices.times(resetJacobian, before)));
  }

  private SparseMatrix withChange(double[] jump) {
    if (Vectors.largest(jump) == 0 && !regime.isSliding()) {
      return resetJacobian;
    }
    double rate = Vectors.dot(normal, before);
    double[][] s = resetJacobian.toArray();
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length && jump[i] != 0; j++) {
        double term = jump[i] * normal[j] / rate;
        // What cancels to rounding is an exact zero, on which the singularity of S turns.
        s[i][j] =
            Math.abs(s[i][j] + term) < Surfaces.SURFACE_ROUNDING * Math.abs(term)
                ? 0
                : s[i][j] + term;
      }
    }
    return SparseMatrix.of(
        regime.isSliding() ? Matrices.product(s, regime.sliding(x).projection()) : s);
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
    moved = throughResets(moved, constants);
    moved = Vectors.largest(change) == 0 ? moved : Vectors.plus(moved, earlier, change);
    return landsHeld() ? Matrices.times(landing(), moved) : moved;
  }

  /** The same through the resets alone, as if the surface were met at the same time. */
  public double[] throughResets(double[] displacement, double[] constants) {
    double[] moved = displacement;
    for (SurfaceCrossing.Firing firing : crossing.firings()) {
      moved = Vectors.plus(Matrices.times(jacobian(firing), moved), 1, firing.shift(constants));
    }
    return moved;
  }

  private static int[] nonzero(double[] values) {
    return IntStream.range(0, values.length).filter(k -> values[k] != 0).toArray();
  }

  private SparseMatrix jacobian(SurfaceCrossing.Firing firing) {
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
    return SparseMatrix.of(Arrays.copyOf(jacobian, x.length));
  }

  private boolean same(double[] a, double[] b, SparseMatrix jacobian) {
    double speed = Vectors.size(a, scale);
    for (int i = 0; i < a.length; i++) {
      if (!(Math.abs(a[i] - b[i])
          <= UNCHANGED * (Math.abs(a[i]) + jacobian.absoluteDot(i, scale))
              + Surfaces.SURFACE_ROUNDING * speed * scale[i])) {
        return false;
      }
    }
    return true;
  }

  /**
   * The largest difference in one row between two Jacobians, or one and zero, per scale of each
   * variable.
   */
  private double largestChange(SparseMatrix ours, @Nullable SparseMatrix theirs, int row) {
    double largest = 0;
    for (SparseMatrix matrix : theirs == null ? List.of(ours) : List.of(ours, theirs)) {
      for (int k = matrix.start(row); k < matrix.start(row + 1); k++) {
        int j = matrix.column(k);
        largest =
            Math.max(
                largest,
                Math.abs(ours.get(row, j) - (theirs == null ? 0 : theirs.get(row, j))) * scale[j]);
      }
    }
    return largest;
  }
}
