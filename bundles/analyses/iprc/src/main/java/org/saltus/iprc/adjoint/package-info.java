/** The iPRC as the paper gives it: the adjoint solution with its jump matrices and B. */
package org.saltus.iprc.adjoint;
