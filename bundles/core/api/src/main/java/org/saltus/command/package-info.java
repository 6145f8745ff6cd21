/** Commands as services. One that a bundle registers works as the built-in ones do. */
@org.osgi.annotation.bundle.Export
@org.osgi.annotation.versioning.Version("1.1.0")
package org.saltus.command;
