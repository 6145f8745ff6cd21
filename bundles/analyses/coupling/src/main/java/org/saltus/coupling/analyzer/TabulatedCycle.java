package org.saltus.coupling.analyzer;

import java.util.List;
import org.saltus.cycle.LimitCycle;
import org.saltus.numerics.Vectors;

/**
 * All that averaging needs of a cycle: its period, and its state and its response to each target as
 * polynomials between their jumps. It holds no model and no flow, so the cycle of another kind of
 * equation can be given in the same form.
 *
 * @param period T
 * @param dimension the number of variables
 * @param parameters the values of the parameters
 * @param spans the state and the responses, in order of phase from 0 to 1
 * @param impulses the phase that is gained at once, where a target moves a crossing
 * @param accuracy the relative error of the responses
 */
record TabulatedCycle(
    double period,
    int dimension,
    double[] parameters,
    List<DriveResponse.Span> spans,
    List<DriveResponse.Impulse> impulses,
    double accuracy) {
  /** That of a limit cycle of ordinary equations. */
  static TabulatedCycle of(DriveResponse response) {
    LimitCycle cycle = response.cycle();
    return new TabulatedCycle(
        cycle.period(),
        cycle.scale().length,
        Vectors.of(cycle.oscillator().parameters()),
        response.spans(),
        response.impulses(),
        response.accuracy());
  }

  /** The phase at which each span begins. */
  double[] starts() {
    return spans.stream().mapToDouble(span -> span.panel().from()).toArray();
  }
}
