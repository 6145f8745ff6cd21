package org.saltus.flow;

import org.saltus.support.numeric.Matrices;

/** Notices that an explicit integrator's step is held down by stability, not by accuracy. */
final class Stiffness {
  /**
   * A step that is accurate to 1e-8 times the fastest rate is below this, unless that mode is dead.
   */
  private static final double STABILITY_LIMITED = 1.2;

  private static final int STEPS_BETWEEN_LOOKS = 24;
  private static final int LOOKS_TO_CONVINCE = 12;

  private boolean stiff;
  private int steps;
  private int evidence;

  Stiffness(boolean stiff) {
    this.stiff = stiff;
  }

  boolean isStiff() {
    return stiff;
  }

  /** Takes note of a step, and says whether the equations have now proved stiff. */
  boolean appears(Regime regime, double[] x, double stepSize) {
    // An implicit step costs more the more variables there are, so larger models must wait longer.
    if (++steps % (STEPS_BETWEEN_LOOKS + x.length) == 0) {
      boolean limited = stepSize * Matrices.spectralRadius(regime.jacobian(x)) > STABILITY_LIMITED;
      evidence = limited ? evidence + 1 : Math.max(0, evidence - 4);
      stiff = evidence >= LOOKS_TO_CONVINCE;
    }
    return stiff;
  }
}
