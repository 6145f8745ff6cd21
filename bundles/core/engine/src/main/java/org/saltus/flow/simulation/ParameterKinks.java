package org.saltus.flow.simulation;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.saltus.flow.Boundary;
import org.saltus.flow.Position;
import org.saltus.flow.Regime;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.SurfaceCrossing;
import org.saltus.flow.Surfaces;
import org.saltus.model.Model;
import org.saltus.model.SmoothMap;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/**
 * Looks for a kink or a jump in a constant at its very value, as abs(a) has at a = 0. The model's
 * structure rules most out. Where it cannot, the two sides are compared in every step of the piece,
 * since they may yet agree, or the kink lie in a branch that is not taken.
 */
final class ParameterKinks {
  /** A constant is moved by this share of itself or, from zero, by this much. */
  private static final double NUDGE = 1e-13;

  private static final double FROM_ZERO = 1e-100;

  /** A change above this share of a function's size is no effect of so small a nudge. */
  private static final double CHANGED = 1e-7;

  /** What a nudge from zero can make of a function that is zero itself. */
  private static final double NOTHING = 1e-30;

  private final SolvedPiece piece;
  private final Model model;
  private final double[] scale;

  ParameterKinks(SolvedPiece piece, double[] scale) {
    this.piece = piece;
    this.scale = scale;
    model = piece.regime().model();
  }

  /**
   * Whether the derivatives by a constant along the piece, and at its end, are those on this side.
   */
  boolean isSmooth(int index, int direction) {
    Regime regime = piece.regime();
    int switches = model.switches().size();
    // A slowed piece's own field may overflow, and the pieces that lead to it have the same
    // equations.
    int steps = regime.isSlowed() ? 0 : piece.stepCount();
    if (steps > 0 && !movesAsOne(inStep(steps / 2), index)) {
      return false;
    }
    for (int k = isRuledOut(index, regime.constants()) ? steps : 0; k < steps; k++) {
      if (!agrees(
          model.field(regime.mode()),
          scale.length,
          j -> true,
          inStep(k),
          regime.constants(),
          index,
          direction)) {
        return false;
      }
    }
    for (SurfaceCrossing crossing : piece.crossings()) {
      Position at = crossing.before();
      Boundary boundary = crossing.boundary();
      if (!agrees(
              model.switching(boundary.view()),
              switches,
              j -> j == boundary.index(),
              at.x(),
              at.regime().constants(),
              index,
              direction)
          || !crossing.firings().stream()
              .allMatch(
                  firing ->
                      agrees(
                          firing.model().reset(firing.index(), firing.mode()),
                          scale.length + regime.discrete().length,
                          j -> true,
                          firing.x(),
                          firing.p(),
                          index,
                          direction))) {
        return false;
      }
    }
    return true;
  }

  private boolean isRuledOut(int index, double[] p) {
    return model.structure().filter(structure -> structure.isSmoothIn(index, p)).isPresent();
  }

  private double[] inStep(int k) {
    return piece.at((piece.time(k) + piece.time(k + 1)) / 2);
  }

  /**
   * False if the constant parts two surfaces that are slid on as one, or wakes a switch that is
   * zero everywhere.
   */
  private boolean movesAsOne(double[] x, int index) {
    Regime regime = piece.regime();
    double[] motion = new double[model.switches().size()];
    model.switching(regime.mode()).parameterDerivative(x, regime.constants(), index, motion);
    if (Vectors.largest(motion) == 0) {
      return true;
    }
    Surfaces surfaces = new Surfaces(model, regime.mode(), x, regime.constants(), scale);
    for (int j = 0; j < motion.length; j++) {
      if (motion[j] != 0
          && surfaces.size(j) == 0
          && surfaces.value(j) == 0
          && model.matters(j, regime.mode())) {
        return false;
      }
      for (int k = 0; k < j && regime.slidesOn(j); k++) {
        double own = motion[j] / surfaces.size(j);
        int alignment = regime.slidesOn(k) ? surfaces.alignment(k, surfaces.gradient(j)) : 0;
        if (alignment != 0
            && Math.abs(own - alignment * motion[k] / surfaces.size(k)) > CHANGED * Math.abs(own)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean agrees(
      SmoothMap map,
      int rows,
      IntPredicate watched,
      double[] x,
      double[] p,
      int index,
      int direction) {
    double nudge = p[index] == 0 ? FROM_ZERO : NUDGE * Math.abs(p[index]);
    double[] moved = p.clone();
    moved[index] += direction * nudge;
    double[][] values = new double[2][rows];
    double[][] slopes = new double[2][rows];
    map.evaluate(x, p, values[0]);
    map.evaluate(x, moved, values[1]);
    map.parameterDerivative(x, p, index, slopes[0]);
    map.parameterDerivative(x, moved, index, slopes[1]);
    double reach = p[index] == 0 ? 1 / Math.sqrt(FROM_ZERO) : Math.abs(p[index]);
    IntToDoubleFunction change =
        i ->
            Math.abs(values[1][i] - values[0][i])
                + reach
                    * Math.max(
                        0, Math.abs(slopes[1][i] - slopes[0][i]) - CHANGED * Math.abs(slopes[0][i]))
                - 2 * nudge * Math.abs(slopes[0][i]);
    int[] changed =
        IntStream.range(0, rows)
            .filter(
                i ->
                    watched.test(i)
                        && !(change.applyAsDouble(i) <= CHANGED * Math.abs(values[0][i])))
            .toArray();
    if (changed.length == 0) {
      return true;
    }
    double[][] jacobian = Matrices.zeros(rows, x.length);
    map.jacobian(x, p, jacobian);
    return Arrays.stream(changed)
        .allMatch(
            i ->
                change.applyAsDouble(i)
                    <= CHANGED * Vectors.absoluteDot(jacobian[i], scale) + NOTHING);
  }
}
