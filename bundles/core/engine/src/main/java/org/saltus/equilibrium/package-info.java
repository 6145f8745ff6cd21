/**
 * Equilibria, inside a region or on a surface: finding them, their stability, and following them
 * along a parameter. Each is solved for in one regime, and then tested for lying in that regime.
 */
package org.saltus.equilibrium;
