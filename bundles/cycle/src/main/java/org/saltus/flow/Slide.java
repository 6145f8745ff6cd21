package org.saltus.flow;

import java.util.BitSet;
import org.saltus.model.Mode;

/**
 * A surface that the state slides on. The regime's own mode is the one below it.
 *
 * @param index a switch whose function defines the surface
 * @param level the value of that function on the surface
 * @param upper the mode above the surface
 * @param group every switch that has this same surface
 */
record Slide(int index, double level, Mode upper, BitSet group) {}
