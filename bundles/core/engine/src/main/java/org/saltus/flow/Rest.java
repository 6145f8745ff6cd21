package org.saltus.flow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.saltus.numerics.Matrices;
import org.saltus.numerics.Vectors;

/** One boundary that the state rests on, and what would become of a state just beyond it. */
public final class Rest {
  /** Fields and Jacobians that differ by less than this share are the same. */
  private static final double SAME = 1e-6;

  /** The step by which the turning of a curved surface is measured, as a share of the scale. */
  private static final double STEP = 1e-6;

  /** A part below this share of a gradient so measured is its error. */
  private static final double NEGLIGIBLE = 1e-4;

  private final Position position;
  private final Boundary boundary;
  private final double[] scale;
  private final double[] normal;
  private final double[] field;
  private final Regime beyond;

  /** The rest of this position on this boundary, with surfaces within {@code tolerance} met. */
  public Rest(Position position, Boundary boundary, double[] scale, double tolerance) {
    this.position = position;
    this.boundary = boundary;
    this.scale = scale;
    normal = normalAt(position.x());
    field = position.regime().field(position.x());
    beyond =
        new Switchboard(position.regime().model(), scale, tolerance).beyond(position, boundary);
  }

  /** The normal, pointing over the boundary. */
  public double[] outwards() {
    return normal;
  }

  /** Whether the field beyond the boundary is another one. */
  public boolean jumps() {
    return !beyond.isDefined()
        || !(Vectors.size(jump(), scale) <= SAME * Vectors.size(field, scale));
  }

  /** Whether it is the same, but has another Jacobian. */
  public boolean bends() {
    double[][] ours = Matrices.scaled(position.regime().jacobian(position.x()).toArray(), scale);
    double[][] theirs = Matrices.scaled(beyond.jacobian(position.x()).toArray(), scale);
    return IntStream.range(0, ours.length)
        .anyMatch(
            i ->
                !(Vectors.largest(Vectors.minus(ours[i], theirs[i]))
                    <= SAME * Matrices.largest(ours)));
  }

  /** Whether a state beyond the boundary comes straight back. */
  public boolean returns() {
    return beyond.isDefined()
        && Vectors.dot(normal, jump())
            < -Surfaces.SURFACE_ROUNDING
                * Vectors.absoluteDot(normal, scale)
                * Vectors.size(field, scale);
  }

  /** The field beyond the boundary, less this one. */
  public double[] jump() {
    return Vectors.minus(beyond.field(position.x()), field);
  }

  /**
   * How a kick along the surface makes the state drift over it, as a kick to the speed does at a
   * wall; 0 if the whole surface is invariant.
   */
  public double[] drift() {
    double speed = Vectors.size(field, scale);
    double[] unheld = Matrices.transposeTimes(position.regime().jacobian(position.x()), normal);
    // In contact the speed is held too, so a kick to it is over at once.
    double[] drift =
        position.regime().isHeld()
            ? Matrices.transposeTimes(position.regime().projection(position.x()), unheld)
            : unheld;
    if (speed > 0) {
      Vectors.add(
          drift,
          speed / STEP,
          Vectors.minus(normalAt(Vectors.plus(position.x(), STEP / speed, field)), normal));
    }
    double[] scaled = Vectors.product(drift, scale);
    double[] across = Vectors.unit(Vectors.product(normal, scale));
    double[] along = Vectors.plus(scaled, -Vectors.dot(scaled, across), across);
    double noise =
        NEGLIGIBLE * (Vectors.largest(scaled) + speed * Vectors.absoluteDot(normal, scale));
    Arrays.setAll(along, i -> Math.abs(along[i]) > noise ? along[i] / scale[i] : 0);
    return along;
  }

  /**
   * Whether a kicked state keeps to the side that it first moves to, which it need not in a
   * synchronous pair.
   */
  public boolean keepsSide() {
    return Vectors.largest(
            Matrices.transposeTimes(position.regime().jacobian(position.x()), drift()))
        == 0;
  }

  private double[] normalAt(double[] x) {
    Regime regime = position.regime();
    return Vectors.times(
        boundary.direction(),
        new Surfaces(regime.model(), boundary.view(), x, regime.constants(), scale)
            .gradient(boundary.index()));
  }
}
