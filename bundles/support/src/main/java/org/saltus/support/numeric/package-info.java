/** Small vectors, matrices, roots and eigenvalues. */
package org.saltus.support.numeric;
