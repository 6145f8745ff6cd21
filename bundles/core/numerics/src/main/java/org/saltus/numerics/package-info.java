/** Small vectors, matrices, roots and eigenvalues. */
package org.saltus.numerics;
