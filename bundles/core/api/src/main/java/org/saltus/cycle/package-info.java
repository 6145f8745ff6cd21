/** Trajectories and limit cycles, as smooth pieces joined at crossings. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.2.0")
package org.saltus.cycle;
