package org.saltus.support;

import org.saltus.Settings;

/**
 * A meter of work, which {@code --effort} scales. Its user chooses the unit, such as steps or
 * operations, but never the clock, so that neither load nor a suspended job changes an answer. For
 * one thread.
 */
public final class Budget {
  private final double total;
  private double spent;

  private Budget(double total) {
    this.total = total;
  }

  /** A budget of this much work at the default effort. */
  public static Budget of(double work, Settings settings) {
    return new Budget(work * settings.effort());
  }

  /** A fresh budget for a share of the same work. */
  public Budget share(double share) {
    return new Budget(share * total);
  }

  /** Takes note of work that was done. */
  public void spend(double work) {
    spent += work;
  }

  /** The same for a count. */
  public void spend(long steps) {
    spent += (double) steps;
  }

  /** All the work that it allows. */
  public double total() {
    return total;
  }

  /** The work that it still allows. */
  public double left() {
    return Math.max(0, total - spent);
  }

  /** The share that is spent, from 0 to 1. */
  public double fractionSpent() {
    return Math.min(1, spent / total);
  }

  /** Whether nothing is left. */
  public boolean isExhausted() {
    return spent >= total;
  }
}
