/**
 * Averages a drive against the iPRC. The integrands have kinks and jumps, so every function here is
 * held as polynomials between them, and integrated piece by piece.
 */
package org.saltus.coupling.analyzer;
