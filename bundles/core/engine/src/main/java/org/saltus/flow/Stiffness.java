package org.saltus.flow;

import org.saltus.SparseMatrix;
import org.saltus.numerics.Matrices;

/**
 * Notices that an explicit integrator's step is held down by stability, and when it no longer would
 * be.
 */
final class Stiffness {
  /**
   * A step that is accurate to 1e-8 times the fastest rate is below this, unless that mode is dead.
   */
  private static final double STABILITY_LIMITED = 1.2;

  /**
   * An implicit step costs about as much as the explicit ones that cover this many times the
   * fastest rate.
   */
  private static final double WORTH_IMPLICIT = 4;

  /**
   * After a change that was soon undone, the next needs more evidence, up to this many times as
   * much.
   */
  private static final int MOST_DOUBT = 16;

  /** A look costs a Jacobian, so it is taken only every so many steps. */
  private static final int STEPS_BETWEEN_LOOKS = 24;

  /** One fast jump must not change the integrator, so this many looks must agree. */
  private static final int LOOKS_TO_CONVINCE = 12;

  private boolean stiff;
  private int steps;
  private int evidence;
  private int doubt = 1;
  private int looks;

  /** The mean number of entries in a row of the Jacobian, at the last look. */
  private int fullness;

  Stiffness(boolean stiff) {
    this.stiff = stiff;
  }

  boolean isStiff() {
    return stiff;
  }

  /** Takes note of a step, and says whether the other kind of integrator should now take over. */
  boolean changes(Regime regime, double[] x, double stepSize) {
    // An implicit step costs more the fuller the Jacobian is, so such models must wait longer.
    if (++steps % (STEPS_BETWEEN_LOOKS + fullness) != 0) {
      return false;
    }
    looks++;
    SparseMatrix jacobian = regime.jacobian(x);
    fullness = jacobian.entries() / x.length;
    double reach = stepSize * Matrices.spectralRadius(jacobian);
    boolean unsuited = stiff ? reach < WORTH_IMPLICIT : reach > STABILITY_LIMITED;
    evidence = unsuited ? evidence + 1 : Math.max(0, evidence - 4);
    if (evidence < LOOKS_TO_CONVINCE * (stiff ? 1 : doubt)) {
      return false;
    }
    if (stiff) {
      doubt = looks < 2 * LOOKS_TO_CONVINCE ? Math.min(MOST_DOUBT, 2 * doubt) : 1;
    }
    stiff = !stiff;
    evidence = 0;
    looks = 0;
    return true;
  }

  /** What an implicit step costs, in explicit ones. */
  long implicitCost() {
    return 6L + fullness / 8;
  }
}
