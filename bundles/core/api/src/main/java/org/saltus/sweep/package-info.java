/** The iPRC over a grid of parameters. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.2.0")
package org.saltus.sweep;
