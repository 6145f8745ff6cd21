/** Solves affine equations to rounding, by the matrix exponential. */
package org.saltus.integrator.affine;
