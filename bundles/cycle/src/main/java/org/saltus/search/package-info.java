/**
 * Finds the limit cycle. It simulates until the trajectory nearly repeats, converges by Newton
 * shooting, and accepts only a stable cycle of minimal period that the trajectory really approaches
 * and on which the phase has a gradient. Otherwise it says why there is none.
 */
package org.saltus.search;
