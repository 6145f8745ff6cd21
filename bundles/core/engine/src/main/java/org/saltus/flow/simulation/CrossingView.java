package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.List;
import org.saltus.Matrix;
import org.saltus.SparseMatrix;
import org.saltus.cycle.Crossing;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.Saltation;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/** The surface crossings at one point, shown together as one crossing of the API. */
public final class CrossingView implements Crossing {
  /** Once rows and columns have size 1, a pivot below this is zero. */
  private static final double SINGULAR = 1e-11;

  private final List<SurfaceCrossing> crossings;
  private final List<Saltation> saltations;
  private final double time;

  /** Those at which something changes. */
  private final List<Saltation> effective;

  private final int main;
  private final SparseMatrix matrix;

  /** The crossing made of these surface crossings, at this time of its orbit. */
  public CrossingView(List<SurfaceCrossing> crossings, double[] scale, double time) {
    this.crossings = crossings;
    this.time = time;
    saltations = Lists.map(crossings, crossing -> crossing.saltation(scale));
    effective = Lists.filter(saltations, saltation -> !saltation.isSilent());
    List<Saltation> jumps = jumps();
    main =
        effective.isEmpty() ? 0 : saltations.indexOf((jumps.isEmpty() ? effective : jumps).get(0));
    matrix = Saltation.product(Lists.map(effective, Saltation::matrix), scale.length);
  }

  private List<Saltation> jumps() {
    return Lists.filter(effective, saltation -> !saltation.isContinuous());
  }

  /** Whether nothing changes here, so that it is no crossing. */
  public boolean isSilent() {
    return effective.isEmpty();
  }

  /** How far the variables, then the discrete state, are moved per unit of one constant. */
  double[] parameterShift(int index) {
    Regime regime = first().regime();
    double[] constants = new double[regime.constants().length];
    constants[index] = 1;
    double[] moved = new double[matrix.rows()];
    for (int i = 0; i < crossings.size(); i++) {
      boolean matters = !saltations.get(i).isSilent() || !crossings.get(i).firings().isEmpty();
      moved = matters ? saltations.get(i).push(moved, constants) : moved;
    }
    return Vectors.joined(
        moved,
        Arrays.copyOfRange(
            constants, constants.length - regime.discrete().length, constants.length));
  }

  private Position first() {
    return crossings.get(0).before();
  }

  private Position last() {
    return crossings.get(crossings.size() - 1).after();
  }

  private boolean resets() {
    return Lists.any(crossings, SurfaceCrossing::resets);
  }

  @Override
  public Kind kind() {
    if (resets()) {
      return Kind.RESET;
    }
    if (first().regime().isSliding() == last().regime().isSliding()) {
      return Kind.SWITCH;
    }
    return last().regime().isSliding() ? Kind.LANDING : Kind.LIFT_OFF;
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public String surface() {
    return crossings.get(main).surface();
  }

  @Override
  public double[] point() {
    return first().x().clone();
  }

  @Override
  public double[] pointAfter() {
    return last().x().clone();
  }

  @Override
  public double[] normal() {
    return Vectors.times(
        crossings.get(main).boundary().direction(), Vectors.unit(saltations.get(main).normal()));
  }

  @Override
  public double[] fieldBefore() {
    return saltations.get(0).fieldBefore().clone();
  }

  @Override
  public double[] fieldAfter() {
    return saltations.get(crossings.size() - 1).fieldAfter().clone();
  }

  @Override
  public Matrix saltation() {
    return Matrix.of(matrix.toArray());
  }

  @Override
  public double[] adjoint(double[] after) {
    return Matrices.transposeTimes(matrix, after);
  }

  @Override
  public boolean isSingular() {
    return slides()
        || Matrices.solve(matrix.toArray(), new double[matrix.rows()], SINGULAR).isEmpty();
  }

  @Override
  public boolean isSimple() {
    return !resets() && !slides() && jumps().size() <= 1;
  }

  /** Whether a slide is left or landed on. A reset onto one need not lose anything by that. */
  private boolean slides() {
    return Lists.any(
        crossings,
        crossing ->
            crossing.before().regime().isSliding()
                || (crossing.after().regime().isSliding() && !crossing.resets()));
  }
}
