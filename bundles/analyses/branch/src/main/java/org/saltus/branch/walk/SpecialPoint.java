package org.saltus.branch.walk;

import org.saltus.branch.Branch;

/** A special point. */
record SpecialPoint(Branch.Kind kind, double value, double period, OrbitSummary point)
    implements Branch.Special {
  /**
   * One orbit, reached in two ways, agrees this well in its parameter, and in its period or twice
   * that.
   */
  private static final double SAME_VALUE = 1e-5;

  private static final double SAME_PERIOD = 2e-3;
  private static final double SAME_SHAPE = 2e-2;

  static SpecialPoint at(Branch.Kind kind, OrbitSummary point) {
    return new SpecialPoint(kind, point.value(), point.period(), point);
  }

  /** Whether branches begin here. */
  boolean isJunction() {
    return kind == Branch.Kind.PERIOD_DOUBLING || kind == Branch.Kind.BRANCH_POINT;
  }

  boolean isSame(SpecialPoint other, double span) {
    double ratio = Math.max(period / other.period, other.period / period);
    return kind == other.kind
        && point.shapeChange(other.point) < SAME_SHAPE
        && Math.abs(value - other.value) < SAME_VALUE * span
        && (Math.abs(ratio - 1) < SAME_PERIOD
            || (kind == Branch.Kind.PERIOD_DOUBLING && Math.abs(ratio - 2) < SAME_PERIOD));
  }
}
