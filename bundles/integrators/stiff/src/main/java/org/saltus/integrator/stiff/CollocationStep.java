package org.saltus.integrator.stiff;

import org.saltus.integration.Step;

/** The polynomial through the start of a step and its increments at the nodes. */
record CollocationStep(double start, double end, double[] state, double[][] increments)
    implements Step {
  @Override
  public void at(double time, double[] out) {
    double[] weights = Collocation.valueWeights((time - start) / (end - start));
    for (int i = 0; i < out.length; i++) {
      double change = 0;
      for (int j = 0; j < weights.length; j++) {
        change += weights[j] * increments[j][i];
      }
      out[i] = state[i] + change;
    }
  }
}
