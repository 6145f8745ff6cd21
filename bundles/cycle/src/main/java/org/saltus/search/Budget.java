package org.saltus.search;

import java.util.List;
import org.saltus.flow.Arc;
import org.saltus.orbit.PreparedOscillator;

/** The work that a search may do. It is counted in steps, so that a refusal is repeatable. */
final class Budget {
  /** The explicit steps of a small model that take a few seconds. */
  private static final double STEPS = 6e5;

  /** A model with huge expressions could take hours over those, so the clock has the last word. */
  private static final double SECONDS = 20;

  private final long total;
  private final long deadline;
  private long spent;

  private Budget(long total, long deadline) {
    this.total = total;
    this.deadline = deadline;
  }

  static Budget of(PreparedOscillator oscillator) {
    int n = oscillator.scale().size().length;
    double effort = oscillator.settings().effort();
    return new Budget(
        (long) (effort * STEPS * Math.max(0.1, 8.0 / (6 + n))),
        System.nanoTime() + (long) (1e9 * effort * SECONDS * Math.max(1, n / 200.0)));
  }

  /** This budget, but over within half the usual time from now. */
  Budget hurried(double effort) {
    return new Budget(
        total,
        System.nanoTime()
            + Math.min(deadline - System.nanoTime(), (long) (1e9 * effort * SECONDS / 2)));
  }

  /** A fresh budget for a share of the same work, with the same deadline. */
  Budget share(double share) {
    return new Budget((long) (share * total), deadline);
  }

  /** Spends what the derivative of the flow along these arcs costs. */
  void spendOnDerivatives(List<Arc> arcs) {
    long n = arcs.get(0).knot(0).length;
    spend(arcs.stream().mapToLong(arc -> arc.stepCount() + 4L).sum() * Math.max(n / 2, n * n / 60));
  }

  void spend(long work) {
    spent += work;
  }

  double fractionSpent() {
    return Math.min(1, (double) spent / total);
  }

  boolean isOverdue() {
    return System.nanoTime() - deadline > 0;
  }

  boolean isExhausted() {
    return spent >= total || isOverdue();
  }
}
