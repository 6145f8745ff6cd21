package org.saltus.search;

import org.saltus.Settings;
import org.saltus.cycle.LimitCycle;
import org.saltus.model.Model;
import org.saltus.testing.Workbench;

/** A cycle with its adjoint, read as the iPRC. */
record Solved(LimitCycle cycle) {
  static Solved solved(Model model, Settings settings) {
    return new Solved(Workbench.FINDER.find(model, settings));
  }

  static Solved solved(Model model) {
    return solved(model, Workbench.DEFAULTS);
  }

  double[] at(double phase) {
    LimitCycle.Place place = cycle.locate(phase);
    return at(place.piece(), place.time());
  }

  double[] at(int piece, double time) {
    double[] z = new double[cycle.scale().length];
    cycle.adjoint(piece).at(time, z);
    return z;
  }

  double residual() {
    return cycle.accuracy().residual();
  }
}
