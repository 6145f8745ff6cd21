package org.saltus.flow;

import static org.saltus.flow.FlowThresholds.ForStiffness.LOOKS_TO_CONVINCE;
import static org.saltus.flow.FlowThresholds.ForStiffness.MOST_DOUBT;
import static org.saltus.flow.FlowThresholds.ForStiffness.STABILITY_LIMITED;
import static org.saltus.flow.FlowThresholds.ForStiffness.STEPS_BETWEEN_LOOKS;
import static org.saltus.flow.FlowThresholds.ForStiffness.WORTH_IMPLICIT;

import org.saltus.SparseMatrix;
import org.saltus.numerics.Matrices;

/**
 * Notices that an explicit integrator's step is held down by stability, and when it no longer would
 * be.
 */
final class Stiffness {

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
