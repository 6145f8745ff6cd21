/**
 * Follows a model through its switching. The mode is locked during each piece of the trajectory;
 * the scanner finds where the piece leaves it; and the switchboard decides, by the flow and never
 * by the sign of a rounded number, what comes next: another mode, a slide or a reset.
 */
package org.saltus.flow;
