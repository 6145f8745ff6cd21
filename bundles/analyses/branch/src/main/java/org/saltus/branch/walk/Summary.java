package org.saltus.branch.walk;

import java.lang.ref.SoftReference;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.saltus.Reason;
import org.saltus.SaltusException;
import org.saltus.numerics.Vectors;
import org.saltus.support.Lists;

/** A point of a path: what is kept of a solution. */
public abstract class Summary {
  private final double value;
  private final double period;
  private final double slope;
  private final List<Solution.Growth> modes;

  /** A branch of a large model has more orbits than fit in memory. */
  private volatile Supplier<@Nullable Solution> solution;

  Summary(Solution solution, boolean wanted) {
    this.solution = wanted ? () -> solution : new SoftReference<>(solution)::get;
    value = solution.value();
    period = solution.period();
    slope = solution.slope();
    modes = solution.modes();
  }

  /** The value of the parameter. */
  public double value() {
    return value;
  }

  /** The period. */
  public double period() {
    return period;
  }

  /** The least value of each variable. */
  public abstract double[] low();

  /** The greatest. */
  public abstract double[] high();

  /** Whether it attracts. */
  public boolean isStable() {
    return Lists.all(modes, mode -> mode.rate() < 0);
  }

  /** How far its leading mode is from neutral. */
  double decidedness() {
    return modes.isEmpty() ? 1 : Math.abs(modes.get(0).rate());
  }

  double slope() {
    return slope;
  }

  /** The units in which to compare it with others. */
  abstract double[] size();

  /** How far its extremes are from another's, as a share of its size. */
  double shapeChange(Summary other) {
    double[] size = size();
    return Math.max(
        Vectors.distance(low(), other.low(), size), Vectors.distance(high(), other.high(), size));
  }

  /** How far it is from another in all but the parameter. */
  double distance(Summary other) {
    return shapeChange(other);
  }

  /** The same, and in how its modes grow. */
  double difference(Summary other) {
    return IntStream.range(0, Math.min(modes.size(), other.modes.size()))
        .mapToDouble(k -> Math.abs(modes.get(k).rate() - other.modes.get(k).rate()))
        .reduce(distance(other), Math::max);
  }

  /** Whether it is an orbit that goes round twice. */
  boolean isDoubled() {
    return false;
  }

  /** What watches a walk from here for a limit that it cannot reach. */
  Ending ending(Route route) {
    return new Ending() {};
  }

  Solution solution() {
    Solution kept = solution.get();
    if (kept == null) {
      throw new SaltusException(
          Reason.LIMIT, "This cycle was dropped to save memory. Ask for it with --at.");
    }
    return kept;
  }

  /** The beginning of a warning that a walk stops here. */
  String stopping(Route route) {
    return "The branch stops at " + route.place(value);
  }

  /** This point, which holds on to its solution from now on. */
  Summary kept() {
    Solution kept = solution();
    solution = () -> kept;
    return this;
  }

  /**
   * Whether an angle wraps on the way from this point to the next, so that no line should join
   * them.
   */
  public boolean wrapsBefore(Summary next) {
    return Vectors.distance(low(), next.low(), size()) > 2 * shapeChange(next);
  }
}
