package org.saltus.search;

import java.util.List;
import java.util.stream.Stream;
import org.saltus.cycle.Multiplier;
import org.saltus.flow.Arc;
import org.saltus.orbit.PreparedOscillator;

/**
 * A cycle that has passed every test, still starting at its section.
 *
 * @param oscillator the oscillator, with the cycle's scale
 * @param arcs the arcs, with coincident passages merged
 * @param monodromy the monodromy matrix from the start of the first arc
 * @param multipliers the Floquet multipliers
 * @param gap how far it fails to close, as a share of its scale
 * @param recurrence the section that it was found on
 * @param returnMap the derivative of the return map there
 * @param trail the starts of the cycles that it was continued from, the latest first
 * @param warnings what limits its accuracy
 */
record ClosedOrbit(
    PreparedOscillator oscillator,
    List<Arc> arcs,
    double[][] monodromy,
    List<Multiplier> multipliers,
    double gap,
    Recurrence recurrence,
    double[][] returnMap,
    List<Continuation.Footprint> trail,
    List<String> warnings) {
  ClosedOrbit following(List<Continuation.Footprint> earlier) {
    return new ClosedOrbit(
        oscillator, arcs, monodromy, multipliers, gap, recurrence, returnMap, earlier, warnings);
  }

  ClosedOrbit withFirstWarning(String warning) {
    return new ClosedOrbit(
        oscillator,
        arcs,
        monodromy,
        multipliers,
        gap,
        recurrence,
        returnMap,
        trail,
        Stream.concat(Stream.of(warning), warnings.stream()).toList());
  }
}
