package org.saltus.iprc.adjoint;

import java.util.Optional;
import org.saltus.Matrix;
import org.saltus.cycle.Crossing;
import org.saltus.iprc.Jump;

/** The jump at one crossing. Its matrices are made when asked for. */
record CrossingJump(Crossing crossing, double[] before, double[] after) implements Jump {
  @Override
  public double[] before() {
    return before.clone();
  }

  @Override
  public double[] after() {
    return after.clone();
  }

  @Override
  public Optional<Matrix> matrix() {
    return crossing.isSingular()
        ? Optional.empty()
        : JumpMatrix.fromSaltation(crossing.saltation().toArray()).map(Matrix::of);
  }

  @Override
  public Optional<Matrix> c() {
    return side(crossing.fieldAfter());
  }

  @Override
  public Optional<Matrix> d() {
    return side(crossing.fieldBefore());
  }

  private Optional<Matrix> side(double[] field) {
    return crossing.isSimple()
        ? Optional.of(Matrix.of(JumpMatrix.sideMatrix(field, crossing.normal())))
        : Optional.empty();
  }
}
