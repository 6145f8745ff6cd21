package org.saltus.search;

import java.util.List;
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
 * @param warnings what limits its accuracy
 */
record ClosedOrbit(
    PreparedOscillator oscillator,
    List<Arc> arcs,
    double[][] monodromy,
    List<Multiplier> multipliers,
    double gap,
    List<String> warnings) {}
