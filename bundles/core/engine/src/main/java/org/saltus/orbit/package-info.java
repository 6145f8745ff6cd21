/**
 * Solves for a periodic orbit from a near repeat, by Newton shooting. It accepts only a cycle of
 * minimal period on which the phase has a gradient, and bounds its errors by solving again.
 */
package org.saltus.orbit;
