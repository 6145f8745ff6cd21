/** The iPRC by the adjoint method, run backwards through every piece and jump. */
package org.saltus.adjoint;
