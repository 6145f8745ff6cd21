package org.saltus.branch.walk;

import java.util.Optional;

/** A point of a curve in two parameters. Its value is that of the second. */
public final class CurveSummary extends Summary {
  /**
   * A curve of cycles ends once they have shrunk to this share of the largest, or stall this much.
   */
  private static final double SMALL = 0.015;

  private static final double STALLED = 1e-4;

  /**
   * One that stands for an infinite period ends once that has grown by this factor: its saddle is
   * about to vanish.
   */
  private static final double LONGER = 5;

  private final CurveSolution.Plane plane;
  private final Summary base;
  private final double first;

  CurveSummary(CurveSolution solution, boolean wanted) {
    super(solution, wanted);
    plane = solution.plane;
    base = solution.base.summary(false);
    first = plane.place(solution.base)[0];
  }

  /** The value of the first parameter. */
  public double first() {
    return first;
  }

  /** The kind of the curve, as JSON spells it. */
  public String key() {
    return plane.criterion().kind().key(base);
  }

  /** Whether it is a point of a family of cycles. */
  public boolean isCycle() {
    return base instanceof OrbitSummary;
  }

  @Override
  public double[] low() {
    return base.low();
  }

  @Override
  public double[] high() {
    return base.high();
  }

  @Override
  double[] size() {
    return base.size();
  }

  @Override
  double distance(Summary other) {
    CurveSummary point = (CurveSummary) other;
    return Math.max(
        Math.abs(first - point.first) / plane.first().span(), base.distance(point.base));
  }

  @Override
  String stopping(Route route) {
    return "The curve of "
        + key()
        + " points stops at "
        + plane.first().place(first)
        + ", "
        + route.place(value());
  }

  @Override
  Ending ending(Route route) {
    if (!(base instanceof OrbitSummary orbit)) {
      return super.ending(route);
    }
    OrbitEnding sizes = new OrbitEnding(orbit, route);
    return new Ending() {
      private CurveSummary last = CurveSummary.this;

      @Override
      public double observe(Summary point) {
        last = (CurveSummary) point;
        return sizes.observe(last.base);
      }

      @Override
      public Optional<SpecialPoint> limit(boolean stuck) {
        OrbitSummary now = (OrbitSummary) last.base;
        boolean stalls =
            plane.criterion().kind() == Kind.INFINITE_PERIOD
                ? now.period() > LONGER * orbit.period()
                : now.slowest < STALLED && now.period() > 2 * orbit.period();
        return sizes.size(now)
                    < (plane.criterion().kind() == Kind.INFINITE_PERIOD ? Math.sqrt(SMALL) : SMALL)
                || stalls
            ? Optional.of(SpecialPoint.at(Kind.MEETING, last))
            : Optional.empty();
      }
    };
  }
}
