package org.saltus.branch.walk;

import org.saltus.numerics.Vectors;

/** A special point, with the nearest point of its path. Its period may be infinite. */
public record SpecialPoint(Kind kind, double value, double period, Summary point) {
  /**
   * One orbit, reached in two ways, agrees this well in its parameter, and in its period or twice
   * that.
   */
  private static final double SAME_VALUE = 1e-5;

  private static final double SAME_PERIOD = 2e-3;
  private static final double SAME_SHAPE = 2e-2;

  static SpecialPoint at(Kind kind, Summary point) {
    return new SpecialPoint(kind, point.value(), point.period(), point);
  }

  /** Its kind as JSON spells it. */
  public String key() {
    return kind.key(point);
  }

  /** Whether branches begin here. */
  boolean isJunction() {
    return kind == Kind.PERIOD_DOUBLING || kind == Kind.BRANCH_POINT;
  }

  /** Whether the sequence changes here, so that branches may begin. */
  boolean isBorder() {
    return kind == Kind.BORDER || kind == Kind.GRAZING;
  }

  boolean isSame(SpecialPoint other, double span) {
    double ratio =
        period == other.period ? 1 : Math.max(period / other.period, other.period / period);
    boolean rests = point instanceof RestSummary && other.point instanceof RestSummary;
    // The cycle that stands for a Hopf point is only near it.
    boolean alike =
        (kind == Kind.HOPF && !rests)
            ? holdsCentre(other) || other.holdsCentre(this)
            : point.getClass().equals(other.point.getClass())
                && point.shapeChange(other.point) < SAME_SHAPE;
    return kind == other.kind
        && alike
        && Math.abs(value - other.value) < SAME_VALUE * span
        && ((rests && kind != Kind.HOPF)
            || Math.abs(ratio - 1) < SAME_PERIOD
            || ((kind == Kind.PERIOD_DOUBLING || isBorder()) && Math.abs(ratio - 2) < SAME_PERIOD));
  }

  private boolean holdsCentre(SpecialPoint other) {
    return point instanceof OrbitSummary
        && Vectors.distance(
                Vectors.plus(point.low(), 1, point.high()),
                Vectors.plus(other.point.low(), 1, other.point.high()),
                point.size())
            < 2;
  }
}
