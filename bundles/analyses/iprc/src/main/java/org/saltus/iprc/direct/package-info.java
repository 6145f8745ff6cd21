/** The phase measured by simulation alone. Nothing here solves the adjoint equation. */
package org.saltus.iprc.direct;
