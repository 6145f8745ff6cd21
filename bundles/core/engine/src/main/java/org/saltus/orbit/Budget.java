package org.saltus.orbit;

import java.util.List;
import org.saltus.flow.SolvedPiece;
import org.saltus.flow.simulation.PreparedOscillator;

/**
 * The work that a search may do. It is counted in steps and never by the clock, so that neither
 * load nor a suspended job changes an answer.
 */
public final class Budget {
  /** The explicit steps of a small model that take a few seconds. */
  private static final double STEPS = 6e5;

  /** The operations that take about ten seconds, which bounds the steps of a costly model. */
  private static final double OPERATIONS = 1.5e10;

  /**
   * A step evaluates the model this often, and spends this many operations on each variable each
   * time.
   */
  private static final double EVALUATIONS_PER_STEP = 24;

  private static final double OPERATIONS_PER_VARIABLE = 30;

  private final long total;
  private long spent;

  private Budget(long total) {
    this.total = total;
  }

  public static Budget of(PreparedOscillator oscillator) {
    int n = oscillator.scale().size().length;
    double step = EVALUATIONS_PER_STEP * (oscillator.model().cost() + OPERATIONS_PER_VARIABLE * n);
    return new Budget(
        (long)
            (oscillator.settings().effort()
                * Math.min(OPERATIONS / step, STEPS * Math.max(0.1, 8.0 / (6 + n)))));
  }

  /** A fresh budget for a share of the same work. */
  public Budget share(double share) {
    return new Budget((long) (share * total));
  }

  /** Spends what carrying so many vectors along these pieces costs. */
  public void spendOnDerivatives(List<SolvedPiece> pieces, int vectors) {
    long steps = 0;
    for (SolvedPiece piece : pieces) {
      steps += piece.stepCount() + 4L;
    }
    spend(steps * Math.max(1, vectors / 2));
  }

  public void spend(long work) {
    spent += work;
  }

  public long total() {
    return total;
  }

  public double fractionSpent() {
    return Math.min(1, (double) spent / total);
  }

  public boolean isExhausted() {
    return spent >= total;
  }
}
