/** Copies of one oscillator that act on each other, simulated in full with their pulses. */
package org.saltus.population;
