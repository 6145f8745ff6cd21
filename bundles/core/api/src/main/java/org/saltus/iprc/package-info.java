/**
 * The infinitesimal phase response curve z, the gradient of the asymptotic phase on the cycle. It
 * obeys the adjoint equation within each piece and jumps at crossings (Park, Shaw, Chiel and
 * Thomas, 2018).
 */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.1.0")
package org.saltus.iprc;
